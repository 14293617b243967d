//! The records of an entry that cannot be read. They have the fields of the results that stand beside them.

use crate::base::record::Record;
use crate::inference::Count;
use crate::input::Invalid;
use crate::making::Grade;
use crate::search::Outcome;
use crate::tempering::Setup;

impl Invalid {
    /// The fields of [`Outcome::record`], with the status `invalid` and the error as the reason.
    pub fn outcome_record(&self) -> Record {
        let empty = Outcome::new(0, Setup::default()).named_record(self.name(), 1);
        empty.into_invalid(self.error().message())
    }

    /// The same with the fields of [`Grade::record`].
    pub fn grade_record(&self) -> Record {
        Grade::default()
            .named_record(self.name())
            .into_invalid(self.error().message())
    }

    /// The same with the fields of [`Count::record`].
    pub fn count_record(&self) -> Record {
        let empty = Count::default().named_record(self.name());
        empty.into_invalid(self.error().message())
    }
}
