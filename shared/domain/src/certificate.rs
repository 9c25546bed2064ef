use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::words::words;

const WARNING_DAYS: i32 = 60;

words! {
    pub enum CertificateKind {
        /// The Ministry of the Interior's certificate for area search: the one that a call-out needs.
        Area = "area",
        Rubble = "rubble",
        Trailing = "trailing",
        Avalanche = "avalanche",
        Water = "water",
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Certificate {
    pub kind: CertificateKind,
    #[serde(default)]
    pub number: String,
    /// The last day on which it holds.
    #[cfg_attr(feature = "openapi", schema(value_type = String, format = Date))]
    pub valid_until: Date,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Dog {
    pub name: String,
    #[serde(default)]
    pub breed: String,
    #[serde(default)]
    pub certificates: Vec<Certificate>,
}

impl Dog {
    /// The last day of its area certificates.
    pub fn certified_until(&self) -> Option<Date> {
        self.certificates
            .iter()
            .filter(|held| held.kind == CertificateKind::Area)
            .map(|held| held.valid_until)
            .max()
    }

    pub fn may_search_on(&self, day: Date) -> bool {
        self.certified_until().is_some_and(|last| day <= last)
    }
}

/// Whether a certificate still holds, but it is time to sit the test again.
pub fn expires_soon(valid_until: Date, today: Date) -> bool {
    (today..=today.saturating_add(jiff::Span::new().days(WARNING_DAYS))).contains(&valid_until)
}
