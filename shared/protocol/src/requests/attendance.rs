//! Requests about who took part in a search, and the members' sums for a season.

use stopa_domain::{SearchId, UserId};

use super::{NoBody, RawFile};
use crate::{Attendance, AttendanceEdit, NewAttendance, SeasonSum};

requests! {
    /// Gets who took part in a search.
    ListAttendance(search: SearchId):
        Get "/searches/{search}/attendance", NoBody => Vec<Attendance>;

    /// Adds a row for a member, and gets all rows.
    AddAttendance(search: SearchId):
        Post "/searches/{search}/attendance", NewAttendance => Vec<Attendance>;

    /// Corrects a row, and gets all rows.
    CorrectAttendance(search: SearchId, person: UserId, part: i64):
        Patch "/searches/{search}/attendance/{person}/{part}", AttendanceEdit => Vec<Attendance>;

    /// Gets a search's attendance as CSV.
    DownloadAttendance(search: SearchId) query(language: &'static str, utc_offset_minutes: i64):
        Get "/searches/{search}/attendance.csv", NoBody => RawFile;

    /// Gets each member's sums for a year, with or without `exercises`.
    GetSeason() query(year: i16, exercises: bool):
        Get "/people/season", NoBody => Vec<SeasonSum>;

    /// Gets those sums as CSV.
    DownloadSeason() query(year: i16, exercises: bool, language: &'static str):
        Get "/people/season.csv", NoBody => RawFile;
}
