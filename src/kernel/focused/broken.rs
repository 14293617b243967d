//! How far each term is from holding, and the list of those that do not hold.

const NOWHERE: u32 = u32::MAX;

pub struct Broken {
    /// Each sum minus its target, and the cost of each rule. One more entry is for the dummy term.
    pub excess: Vec<i64>,
    /// The terms with an excess.
    pub terms: Vec<u32>,
    /// For each term, its place in that list.
    place: Vec<u32>,
    pub q: i64,
}

impl Broken {
    /// `weights` has the dummy term's too.
    pub fn new(excess: impl Iterator<Item = i64>, weights: &[i64]) -> Self {
        let mut broken = Self {
            excess: vec![0; weights.len()],
            terms: Vec::new(),
            place: vec![NOWHERE; weights.len()],
            q: 0,
        };
        for (term, excess) in excess.enumerate() {
            broken.set(term, excess, weights[term]);
        }
        broken
    }

    #[inline(always)]
    pub fn set(&mut self, term: usize, excess: i64, weight: i64) {
        self.q += weight * (excess.abs() - self.excess[term].abs());
        self.excess[term] = excess;
        self.update_list(term);
    }

    fn update_list(&mut self, term: usize) {
        let place = self.place[term];
        if self.excess[term] != 0 && place == NOWHERE {
            self.place[term] = self.terms.len() as u32;
            self.terms.push(term as u32);
        } else if self.excess[term] == 0 && place != NOWHERE {
            self.place[self.terms[self.terms.len() - 1] as usize] = place;
            self.terms.swap_remove(place as usize);
            self.place[term] = NOWHERE;
        }
    }
}
