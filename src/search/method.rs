//! The methods of a search.

use crate::base::choice::choices;
use crate::tempering::Scheme;

choices! {
    /// How a solution is sought.
    #[derive(Default)]
    pub enum Method {
        /// Replicas on a ladder of λ, which exchange rungs
        #[default]
        Tempering = "tempering",
        /// One replica at one λ, as in the paper
        Chain = "chain",
        /// One replica whose λ rises along the ladder, again and again, each time half as fast
        Anneal = "anneal",
        /// Backtracking in place of the chains
        Exact = "exact",
    }
}

impl Method {
    /// That of its chains.
    pub(super) fn scheme(self) -> Scheme {
        match self {
            Self::Tempering | Self::Exact => Scheme::Tempering,
            Self::Chain => Scheme::Chain,
            Self::Anneal => Scheme::Anneal,
        }
    }
}
