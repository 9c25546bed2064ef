//! Who took part in a search, for how long, and how far they drove and walked.

use stopa_domain::{TeamId, Timestamp, UserId};

wire! {
    /// One turnout of a person or a team. Whoever goes home and comes again, such as for the next
    /// period, has a row for each time. Corrections have been applied to its figures.
    pub struct Attendance {
        /// The member, or the team's founding source.
        pub user: UserId,
        /// What tells this row from the user's other rows in the search.
        pub part: i64,
        /// The team. Null for a member who took part in none, such as a commander.
        pub team: Option<TeamId>,
        pub name: String,
        /// It may be empty.
        pub organisation: String,
        /// How many people the row stands for.
        pub heads: u16,
        /// The name of the team whose own row counts this person too. It is empty for any other
        /// row.
        pub part_of: String,
        /// Whether `user` is a member of the unit. Only members' rows outlive the search.
        pub is_member: bool,
        /// When they were paged. Null for someone who came unpaged.
        pub called_at: Option<Timestamp>,
        /// When they set out.
        pub left_at: Option<Timestamp>,
        /// When they reached the search.
        pub arrived_at: Option<Timestamp>,
        /// The minutes that they spent on tasks, or searching.
        pub field_min: u32,
        /// When they were free to go. Null while they take part.
        pub released_at: Option<Timestamp>,
        /// The hours of one person, from setting out, or else from arriving, to the release or to
        /// the present.
        pub hours: f64,
        /// The kilometres driven, with the way home. Null if there is no trail to tell.
        pub driven_km: Option<f64>,
        /// The kilometres walked while searching. Null if there is no trail or track to tell.
        pub walked_km: Option<f64>,
        /// Whether a commander has struck the row out. It then counts in no sum.
        pub is_absent: bool,
        /// What commanders have entered.
        pub correction: AttendanceCorrection,
    }

    /// The figures that commanders have entered for one row of attendance. Where one is null, the
    /// row has what the search's records give.
    #[derive(Default)]
    #[serde(default)]
    pub struct AttendanceCorrection {
        pub heads: Option<u16>,
        pub called_at: Option<Timestamp>,
        pub left_at: Option<Timestamp>,
        pub arrived_at: Option<Timestamp>,
        pub field_min: Option<u32>,
        pub released_at: Option<Timestamp>,
        pub driven_km: Option<f64>,
        pub walked_km: Option<f64>,
        /// Whether the row is struck out.
        pub is_absent: bool,
    }

    /// A request to change those figures of a row's correction in which `now` differs from `was`.
    pub struct AttendanceEdit {
        /// The correction as the caller has seen it.
        pub was: AttendanceCorrection,
        pub now: AttendanceCorrection,
    }

    /// A request to add a row for a member of whom the search has no record, such as its commander.
    pub struct NewAttendance {
        pub user: UserId,
        /// The row's figures. They must say when the member set out or arrived.
        pub figures: AttendanceCorrection,
    }

    /// One member's sums over the searches of a year.
    pub struct SeasonSum {
        pub user: UserId,
        pub name: String,
        /// In how many searches they took part.
        pub searches: u32,
        pub hours: f64,
        pub field_min: u32,
        pub driven_km: f64,
        pub walked_km: f64,
    }
}

impl Attendance {
    /// Returns when the row's hours begin: at setting out, or else at the arrival.
    pub fn began_at(&self) -> Option<Timestamp> {
        self.left_at.or(self.arrived_at)
    }

    /// Returns whether the row counts in sums: its people have set out, and it is not struck out.
    pub fn counts(&self) -> bool {
        self.began_at().is_some() && !self.is_absent
    }
}

/// The sums of a search's attendance.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct AttendanceTotals {
    /// How many people took part. One who came twice counts once.
    pub people: u32,
    /// The hours of all people together.
    pub person_hours: f64,
    pub driven_km: f64,
    pub walked_km: f64,
}

impl AttendanceTotals {
    /// Adds up the rows that count. Someone who is part of a team is counted in that
    /// team's row, but for their own drive.
    pub fn of(rows: &[Attendance]) -> Self {
        let mut totals = Self::default();
        let mut heads = std::collections::BTreeMap::new();
        for row in rows.iter().filter(|row| row.counts()) {
            totals.driven_km += row.driven_km.unwrap_or_default();
            if row.part_of.is_empty() {
                totals.person_hours += row.hours * f64::from(row.heads);
                totals.walked_km += row.walked_km.unwrap_or_default();
                let most = heads.entry(row.user).or_insert(0);
                *most = u32::from(row.heads).max(*most);
            }
        }
        totals.people = heads.values().sum();
        totals
    }
}
