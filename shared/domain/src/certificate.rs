//! Dogs and their certificates.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::words::words;

/// How many days before its end a certificate is flagged.
const EXPIRY_WARNING_DAYS: i32 = 60;

words! {
    /// The kind of search that a dog is certified for.
    pub enum CertificateKind {
        /// The Ministry of the Interior's certificate for area search. A call-out begins with the
        /// dogs that have it.
        Area = "area",
        Rubble = "rubble",
        Trailing = "trailing",
        Avalanche = "avalanche",
        Water = "water",
    }
}

/// A dog's certificate for one kind of search.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Certificate {
    pub kind: CertificateKind,
    /// The certificate's number, as free text. It may be empty.
    #[serde(default)]
    pub number: String,
    /// The last day on which the certificate holds.
    #[cfg_attr(feature = "openapi", schema(value_type = String, format = Date))]
    pub valid_until: Date,
}

/// A handler's dog, with its certificates.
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
    /// Returns the last day on which any of the dog's area certificates holds.
    pub fn certified_until(&self) -> Option<Date> {
        self.certificates
            .iter()
            .filter(|certificate| certificate.kind == CertificateKind::Area)
            .map(|certificate| certificate.valid_until)
            .max()
    }

    /// Returns whether the dog has an area certificate that has not ended before `day`.
    pub fn may_search_on(&self, day: Date) -> bool {
        self.certified_until().is_some_and(|last| day <= last)
    }
}

/// Returns whether a certificate still holds, but it is time to sit the test again.
pub fn expires_soon(valid_until: Date, today: Date) -> bool {
    let horizon = today.saturating_add(jiff::Span::new().days(EXPIRY_WARNING_DAYS));
    (today..=horizon).contains(&valid_until)
}
