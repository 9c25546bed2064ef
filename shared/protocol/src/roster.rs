//! Importing the unit's people from a spreadsheet.

use crate::PersonDetails;

wire! {
    /// What a file of the unit's people would change, or has changed.
    pub struct RosterImport {
        pub people: Vec<RosterEntry>,
        /// The faults in the file. If there are any, it changes nothing.
        pub problems: Vec<RowProblem>,
        /// The headings of the columns that were not read.
        pub ignored_columns: Vec<String>,
        /// Whether the changes have been saved. If not, this is a preview.
        pub is_applied: bool,
        /// Stands for the old and the new values in `people`. An import that names it is refused if
        /// they would no longer be these.
        #[serde(default)]
        pub revision: String,
    }

    /// One person in an imported file.
    pub struct RosterEntry {
        /// The number of the person's first row, as the spreadsheet shows it.
        pub row: usize,
        pub details: PersonDetails,
        pub change: RosterChange,
        /// The person's details before the import. Null for someone new.
        #[serde(default)]
        pub before: Option<PersonDetails>,
        /// A new person's password, once the file is applied. It is never shown again.
        pub password: Option<String>,
        /// The number that an SMS would go to, such as `+420600111222`. Null if the person has no
        /// number that can be read.
        #[serde(default)]
        pub sms_number: Option<String>,
    }

    /// Whether an import adds a person, changes them, or leaves them the same.
    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum RosterChange {
        New,
        Changed,
        Same,
    }

    /// A fault in one row of a file of the unit's people.
    pub struct RowProblem {
        /// The row's number, as the spreadsheet shows it.
        pub row: usize,
        pub fault: RowFault,
        /// The text that the fault is about.
        pub value: String,
    }

    /// What is wrong with a row of a file of people. `no-dog` is a certificate or a breed with no
    /// dog's name, `no-date` a certificate with no last day, and `conflict` a contradiction of an
    /// earlier row. An `ambiguous-date` could have day and month either way round, and an
    /// `ambiguous-name` fits several people. `no-kind` is a certificate whose kind may stand in a
    /// column that is not read.
    #[derive(Copy)]
    #[serde(rename_all = "kebab-case")]
    pub enum RowFault {
        NoName,
        /// The row has a certificate or a breed, but no dog's name.
        NoDog,
        /// The certificate has no last day.
        NoDate,
        BadDate,
        /// Day and month could be either way round.
        AmbiguousDate,
        BadPhone,
        BadLogin,
        BadRole,
        BadCertificate,
        TooLong,
        /// There are more cells than headings.
        ExtraCell,
        /// An earlier row says otherwise of the same person.
        Conflict,
        /// Several people have this name, and the row gives no login.
        AmbiguousName,
        /// The row would leave the unit with no administrator.
        LastAdministrator,
        /// The certificate has no kind, and a column that is not read may hold it.
        NoKind,
    }
}
