//! Errors as the server reports them.

wire! {
    /// The body of every response that is not a success.
    pub struct Problem {
        pub code: ErrorCode,
        /// One sentence that names the cause, in English unless `Stopa-Language` asks for Czech. The
        /// UIs show their own text for `code`, and add this where that is not enough.
        pub message: String,
    }

    /// The kind of an error, for a program to act on. More may be added. With `too-fast` and
    /// `unavailable` the same request can be sent again later, and with `plan-changed` and
    /// `sector-changed` someone else has changed the same thing first.
    #[derive(Copy, Eq)]
    #[serde(rename_all = "kebab-case")]
    pub enum ErrorCode {
        BadRequest,
        /// The login or the password is wrong.
        WrongPassword,
        /// The request has no token, or one that was revoked.
        LoggedOut,
        Forbidden,
        NotFound,
        /// The link that creates the first administrator is not valid, or has been used.
        SetupLinkUsed,
        /// An invitation or a guests' code is wrong, used or over.
        BadInvitation,
        LoginTaken,
        /// A login name is empty, or has spaces.
        BadLogin,
        ShortPassword,
        NameMissing,
        TextTooLong,
        /// The change would leave no administrator.
        LastAdministrator,
        /// The place lies in none of the server's regions.
        OutsideRegions,
        /// The study has no distance for this category and percent.
        NoSuchDistance,
        RegionUnreadable,
        SearchClosed,
        /// The search must be closed first.
        SearchOpen,
        /// The user is not a team of the search.
        NotInSearch,
        /// No sighting counts, or the wedge has no direction.
        BadSightings,
        /// A table of figures, or the radio settings, are not valid.
        BadTable,
        BadFile,
        /// Someone else has changed the plan's inputs since the caller saw them.
        PlanChanged,
        /// Someone else has changed the sector since the caller saw it.
        SectorChanged,
        /// A team has the sector, and it must be taken back first.
        SectorAssigned,
        /// All of the ground lies in sectors that are in progress, finished or risky.
        GroundWorked,
        /// The cut does not divide the sector.
        NotDivided,
        /// The sectors to be merged share no border.
        NotNeighbours,
        /// The sectors to be merged are in different states.
        StatesDiffer,
        BadShape,
        /// No path or stream joins the points.
        NoWay,
        /// The request goes beyond a limit on size or number.
        TooMany,
        /// An incident that has cards, or a hospital that has patients, cannot be removed.
        InUse,
        /// Someone else has changed the same value since the caller saw it.
        Conflict,
        /// A value is possible but unlikely, and the caller has not confirmed it.
        Implausible,
        /// The action with this `Idempotency-Key` has been carried out, and its answer is gone.
        AlreadyDone,
        /// There have been too many requests or wrong passwords. `Retry-After` says how long to
        /// wait.
        TooFast,
        /// The client speaks a version of the protocol that the server no longer does.
        UpdateNeeded,
        /// The database is out of reach, or its disk is full. The request can be sent again later.
        Unavailable,
        Internal,
        /// The client got no answer from the server, and made this error itself.
        Unreachable,
        /// Any code that this version does not know.
        #[serde(other)]
        Unknown,
    }
}

impl Problem {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
        }
    }

    /// Reads a response as its answer or as its problem. Anything but our own JSON came from a
    /// proxy or a captive portal, and so counts as [`ErrorCode::Unreachable`].
    pub fn or_answer<T: serde::de::DeserializeOwned>(status: u16, body: &str) -> Result<T, Self> {
        let unreachable = |_| {
            Self::new(
                ErrorCode::Unreachable,
                format!("no Stopa server answered (HTTP {status})"),
            )
        };
        match status {
            204 => serde_json::from_str("null").map_err(unreachable),
            200..300 => serde_json::from_str(body).map_err(unreachable),
            _ => Err(serde_json::from_str(body).unwrap_or_else(unreachable)),
        }
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Problem {}
