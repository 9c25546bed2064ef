//! How the domain's types are stored: as text, whole numbers or floats.

use sqlx::Row;
use sqlx::any::AnyRow;
use stopa_domain::casualties::CardNumber;
use stopa_domain::radio::Rfsi;
use stopa_domain::readiness::DataSet;
use stopa_domain::*;

use crate::base::db::Result;
use crate::base::events::Audience;

/// A query with its parameters `$1`, `$2` and so on.
macro_rules! sql {
    ($text:expr $(, $value:expr)* $(,)?) => {
        sqlx::query::<sqlx::Any>($text)$(.bind($crate::base::db::values::Store::store(&$value)))*
    };
}

pub(crate) use sql;

/// Runs a statement in which `{}` stands for `VALUES` with a row for each item, and gives the rows that it returns.
/// Their columns are named `column1`, `column2` and so on.
macro_rules! for_all {
    ($conn:expr, $text:expr, $items:expr, |$item:pat_param| [$($value:expr),+ $(,)?]) => {{
        let mut rows = Vec::new();
        for chunk in $crate::base::db::values::chunks(&$items) {
            let text = $crate::base::db::values::with_values($text, [$(stringify!($value)),+].len(), chunk.len());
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

/// Of few sizes, so that each statement stays prepared, and small, since SQLite's time to bind a parameter grows with
/// their number.
pub fn chunks<T>(mut items: &[T]) -> Vec<&[T]> {
    std::iter::from_fn(|| items.split_off(..1 << items.len().checked_ilog2()?.min(5))).collect()
}

pub fn with_values(text: &'static str, columns: usize, rows: usize) -> String {
    let row = |row: usize| {
        (1..=columns)
            .map(|column| format!("${}", row * columns + column))
            .collect::<Vec<_>>()
            .join(", ")
    };
    text.replace(
        "{}",
        &format!(
            "VALUES ({})",
            (0..rows).map(row).collect::<Vec<_>>().join("), (")
        ),
    )
}

pub trait Store {
    type As;
    fn store(&self) -> Self::As;
}

pub trait Load: Sized {
    /// None for NULL.
    fn load(row: &AnyRow, column: &str) -> Result<Option<Self>>;
}

pub trait Columns {
    fn optional<T: Load>(&self, column: &str) -> Result<Option<T>>;

    fn value<T: Load>(&self, column: &str) -> Result<T> {
        self.optional(column)?
            .ok_or_else(|| sqlx::Error::Decode(format!("{column} is NULL").into()))
    }

    /// From the columns `lat` and `lon`.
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

macro_rules! stored_as {
    ($raw:ty, $store:expr, $load:expr; $($own:ty),+) => {$(
        impl Store for $own {
            type As = $raw;

            fn store(&self) -> $raw {
                let store: fn(&$own) -> $raw = $store;
                store(self)
            }
        }

        impl Load for $own {
            fn load(row: &AnyRow, column: &str) -> Result<Option<Self>> {
                let load: fn($raw) -> Result<$own> = $load;
                row.try_get::<Option<$raw>, _>(column)?.map(load).transpose()
            }
        }
    )+};
}

stored_as!(i64, |number| *number, Ok; i64);
stored_as!(i64, |flag| i64::from(*flag), |number| Ok(number != 0); bool);
stored_as!(i64, |index| *index as i64, |number| number.try_into().map_err(sqlx::Error::decode); usize, u32);
stored_as!(i64, |time| time.0, |number| Ok(Timestamp(number)); Timestamp);
stored_as!(f64, |number| *number, Ok; f64);
stored_as!(f64, |length| length.0, |number| Ok(Metres(number)); Metres);
stored_as!(
    String, |value| storable(value.to_string()), |text| text.parse().map_err(sqlx::Error::decode);
    String, AssignmentId, CertificateKind, Channel, Date, DeliveryId, DeliveryState, DeviceId, EditId, FileId, KeyId, KeyScope, CardNumber, DataSet, Rfsi, ObjectId, MessageId, TaskProgress, PageId, PageState,
    Deed, Matter, RunId, Participant, Purpose, Role, SearchId, SessionId, Status, TrackId, UserId
);
/// Lets `sql!` bind these types and `row.value` read them, as JSON text. Call it in the `db` module that owns the table.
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

/// PostgreSQL refuses a NUL in a text.
fn storable(text: String) -> String {
    if text.contains('\0') {
        text.replace('\0', "\u{fffd}")
    } else {
        text
    }
}

impl Store for str {
    type As = String;

    fn store(&self) -> String {
        storable(self.to_owned())
    }
}

impl Store for Audience {
    type As = String;

    fn store(&self) -> String {
        self.to_string()
    }
}
