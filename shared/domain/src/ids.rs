//! Ids are random, so that phones and several servers can make them without asking each other.

use uuid::Uuid;

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)+) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(value_type = String, format = "uuid"))]
        pub struct $name(Uuid);

        impl From<Uuid> for $name {
            fn from(id: Uuid) -> Self {
                Self(id)
            }
        }

        impl From<u128> for $name {
            fn from(bits: u128) -> Self {
                Self(Uuid::from_u128(bits))
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }

        impl std::str::FromStr for $name {
            type Err = uuid::Error;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                text.parse().map(Self)
            }
        }
    )+};
}

ids! {
    AssignmentId,
    /// One message on one channel.
    DeliveryId,
    /// One installation of the app. It outlives logins, as the outbox does.
    DeviceId,
    /// One change to a search's sectors.
    EditId,
    /// A photo or an overlay.
    FileId,
    HospitalId,
    /// Of another system's key to the API.
    KeyId,
    MessageId,
    /// Of one of the unit's own places.
    ObjectId,
    PageId,
    /// Of a long computation.
    RunId,
    SearchId,
    SessionId,
    /// Of a track from a file.
    TrackId,
    TriageId,
    UserId,
}
