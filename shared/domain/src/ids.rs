//! The types of ids. Ids are random, so that phones and several servers can make them without
//! asking each other.

use uuid::Uuid;

/// Defines a newtype of `Uuid` for each name, so that ids of different things cannot be mixed up.
macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)+) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        #[cfg_attr(
            feature = "openapi",
            derive(utoipa::ToSchema),
            schema(value_type = String, format = "uuid")
        )]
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
    /// The id of one action of a user, by which the server knows a repeat of its request.
    ActionId,
    /// The id of one sector's assignment to one team.
    AssignmentId,
    /// The id of one message on one channel, such as a push or an SMS.
    DeliveryId,
    /// The id of one installation of the app. It outlives logins, as the app's unsent records do.
    DeviceId,
    /// The id of one change to a search's sectors.
    EditId,
    /// The id of a stored photo or overlay.
    FileId,
    /// The id of a hospital in an incident with many casualties.
    HospitalId,
    /// The id of another system's key to the API.
    KeyId,
    /// The id of a message, which may also be a mark on the map or a radio status.
    MessageId,
    /// The id of one of the places that the unit has added to the locator.
    ObjectId,
    /// The id of one person's call-out to one search. It stays the same when they are paged again.
    PageId,
    /// The id of one computation of readiness.
    RunId,
    /// The id of a search, and of its incident with many casualties if it has one.
    SearchId,
    /// The id of one login. It is not the login's token.
    SessionId,
    /// The id of a team within one search. It is the same UUID as that of its founding source.
    TeamId,
    /// The id of a track that was imported from a file.
    TrackId,
    /// The id of one assessment of one casualty.
    TriageId,
    /// The id of a member, a guest, a tracker or the stand-in of a team that has no device.
    UserId,
}

impl From<UserId> for TeamId {
    /// Returns the id of the team that this user founds.
    fn from(founder: UserId) -> Self {
        Self(founder.0)
    }
}

impl TeamId {
    /// Returns the id of the team's founding source, by which tasks and tracks name the team.
    pub fn user(self) -> UserId {
        UserId(self.0)
    }
}
