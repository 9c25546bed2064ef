//! How the domain's types are stored (as text, whole numbers or floats), and the macros that bind
//! them to queries.

use sqlx::Row;
use sqlx::any::AnyRow;
use stopa_domain::casualties::CardNumber;
use stopa_domain::radio::Rfsi;
use stopa_domain::readiness::DataSet;
use stopa_domain::*;

use crate::base::db::Result;
use crate::base::events::Audience;

/// Builds a query, and binds the values to its parameters `$1`, `$2` and so on.
macro_rules! sql {
    ($text:expr $(, $value:expr)* $(,)?) => {
        sqlx::query::<sqlx::Any>($text)$(.bind($crate::base::db::values::Store::store(&$value)))*
    };
}

pub(crate) use sql;

/// Runs a statement for many items at once, and gives the rows that it returns.
///
/// In the statement, `{}` stands for `VALUES` with a row for each item. The last argument gives an
/// item's values, whose columns are named `column1`, `column2` and so on.
macro_rules! for_all {
    ($conn:expr, $text:expr, $items:expr, |$item:pat_param| [$($value:expr),+ $(,)?]) => {{
        let columns = [$(stringify!($value)),+].len();
        let mut rows = Vec::new();
        for chunk in $crate::base::db::values::chunks(&$items) {
            let text = $crate::base::db::values::with_values($text, columns, chunk.len());
            let mut query = sqlx::query::<sqlx::Any>(sqlx::AssertSqlSafe(text));
            for $item in chunk {
                query = query$(.bind($crate::base::db::values::Store::store(&$value)))+;
            }
            rows.extend(query.fetch_all(&mut *$conn).await?);
        }
        rows
    }};
}

pub(crate) use for_all;

/// The most rows in one statement of `for_all!`. It is small, since SQLite's time to bind a
/// parameter grows with their number.
const MAX_CHUNK_ROWS: usize = 32;

/// Splits the items of `for_all!` into chunks whose lengths are powers of two. With so few lengths,
/// each statement stays prepared.
pub fn chunks<T>(mut items: &[T]) -> Vec<&[T]> {
    let mut chunks = Vec::new();
    while !items.is_empty() {
        let length: usize = 1 << items.len().min(MAX_CHUNK_ROWS).ilog2();
        let (chunk, rest) = items.split_at(length);
        chunks.push(chunk);
        items = rest;
    }
    chunks
}

/// Replaces `{}` in a statement with a list of parameters, such as `VALUES ($1, $2), ($3, $4)`.
pub fn with_values(text: &'static str, columns: usize, rows: usize) -> String {
    let parameters_of = |row: usize| {
        let parameters: Vec<_> = (1..=columns)
            .map(|column| format!("${}", row * columns + column))
            .collect();
        parameters.join(", ")
    };
    let lists: Vec<_> = (0..rows).map(parameters_of).collect();
    text.replace("{}", &format!("VALUES ({})", lists.join("), (")))
}

/// A value that can be bound to a query's parameter.
pub trait Store {
    /// The type in which the database gets the value.
    type As;

    /// Converts the value to its stored form.
    fn store(&self) -> Self::As;
}

/// A value that can be read from a column.
pub trait Load: Sized {
    /// Reads the value from a column, or returns `None` for NULL.
    fn load(row: &AnyRow, column: &str) -> Result<Option<Self>>;
}

/// Reading a row's columns by their names.
pub trait Columns {
    /// Reads a column that may be NULL.
    fn optional<T: Load>(&self, column: &str) -> Result<Option<T>>;

    /// Reads a column, and fails if it is NULL.
    fn value<T: Load>(&self, column: &str) -> Result<T> {
        self.optional(column)?
            .ok_or_else(|| sqlx::Error::Decode(format!("{column} is NULL").into()))
    }

    /// Reads a position from the columns `lat` and `lon`.
    fn position(&self) -> Result<Position> {
        Position::new(self.value("lat")?, self.value("lon")?).map_err(sqlx::Error::decode)
    }
}

impl Columns for AnyRow {
    fn optional<T: Load>(&self, column: &str) -> Result<Option<T>> {
        T::load(self, column)
    }
}

impl<T: Store> Store for Option<T> {
    type As = Option<T::As>;

    fn store(&self) -> Self::As {
        self.as_ref().map(T::store)
    }
}

impl<T: Store + ?Sized> Store for &T {
    type As = T::As;

    fn store(&self) -> T::As {
        T::store(self)
    }
}

/// Implements [`Store`] and [`Load`]. It takes the stored type, the conversions to it and from it,
/// and then the types to implement them for.
macro_rules! stored_as {
    ($raw:ty, $store:expr, $load:expr; $($type:ty),+) => {$(
        impl Store for $type {
            type As = $raw;

            fn store(&self) -> $raw {
                let store: fn(&$type) -> $raw = $store;
                store(self)
            }
        }

        impl Load for $type {
            fn load(row: &AnyRow, column: &str) -> Result<Option<Self>> {
                let load: fn($raw) -> Result<$type> = $load;
                row.try_get::<Option<$raw>, _>(column)?.map(load).transpose()
            }
        }
    )+};
}

stored_as!(i64, |number| *number, Ok; i64);
stored_as!(i64, |flag| i64::from(*flag), |number| Ok(number != 0); bool);
stored_as!(
    i64, |index| *index as i64, |number| number.try_into().map_err(sqlx::Error::decode);
    usize, u32, u16
);
stored_as!(i64, |time| time.0, |number| Ok(Timestamp(number)); Timestamp);
stored_as!(f64, |number| *number, Ok; f64);
stored_as!(f64, |length| length.0, |number| Ok(Metres(number)); Metres);
stored_as!(
    String,
    |value| replace_nul(value.to_string()),
    |text| text.parse().map_err(sqlx::Error::decode);
    String, AssignmentId, CardNumber, CertificateKind, Channel, DataSet, Date, Deed, DeliveryId,
    DeliveryState, DeviceId, EditId, FileId, KeyId, KeyScope, Matter, MessageId, ObjectId, PageId,
    PageState, Participant, Purpose, Rfsi, Role, RunId, SearchId, SessionId, Status, TaskProgress,
    TeamId, TeamKind, TrackId, UserId
);

/// Lets `sql!` bind these types and `row.value` read them, as JSON text. Call it in the `db` module
/// that owns the table.
macro_rules! stored_as_json {
    ($($type:ty),+ $(,)?) => {$(
        impl $crate::base::db::values::Store for $type {
            type As = String;

            fn store(&self) -> String {
                // Stored types have nothing that JSON cannot hold.
                serde_json::to_string(self).unwrap_or_default()
            }
        }

        impl $crate::base::db::values::Load for $type {
            fn load(row: &sqlx::any::AnyRow, column: &str) -> sqlx::Result<Option<Self>> {
                let text: Option<String> = sqlx::Row::try_get(row, column)?;
                let parsed = text.map(|text| serde_json::from_str(&text));
                parsed.transpose().map_err(sqlx::Error::decode)
            }
        }
    )+};
}

pub(crate) use stored_as_json;

/// Replaces each NUL with the replacement character, since PostgreSQL refuses a NUL in a text.
fn replace_nul(text: String) -> String {
    if text.contains('\0') {
        text.replace('\0', "\u{fffd}")
    } else {
        text
    }
}

impl Store for str {
    type As = String;

    fn store(&self) -> String {
        replace_nul(self.to_owned())
    }
}

impl Store for Audience {
    type As = String;

    fn store(&self) -> String {
        self.to_string()
    }
}
