wire! {
    /// The body of every response that is not a success.
    pub struct Problem {
        pub code: ErrorCode,
        /// One English sentence that names the cause. The UIs show their own translation of `code`.
        pub message: String,
    }

    #[derive(Copy, Eq)]
    #[serde(rename_all = "kebab-case")]
    pub enum ErrorCode {
        BadRequest,
        WrongPassword,
        /// No token, or one that was revoked.
        LoggedOut,
        Forbidden,
        NotFound,
        SetupLinkUsed,
        /// An invitation or a guests' code that is wrong, used or over.
        BadInvitation,
        LoginTaken,
        BadLogin,
        ShortPassword,
        NameMissing,
        TextTooLong,
        LastAdministrator,
        OutsideRegions,
        NoSuchDistance,
        RegionUnreadable,
        SearchClosed,
        SearchOpen,
        NotInSearch,
        /// No sighting counts, or the wedge has no direction.
        BadSightings,
        BadTable,
        BadFile,
        /// Someone else has changed the plan's inputs since the caller saw them.
        PlanChanged,
        SectorChanged,
        SectorAssigned,
        GroundWorked,
        NotDivided,
        NotNeighbours,
        StatesDiffer,
        BadShape,
        NoWay,
        TooMany,
        /// An incident that has cards, or a hospital that has patients.
        InUse,
        /// Too many requests or wrong passwords. `Retry-After` says how long to wait.
        TooFast,
        /// The client speaks a version of the protocol that the server no longer does.
        UpdateNeeded,
        /// The database is out of reach, or its disk is full. The request can be sent again later.
        Unavailable,
        Internal,
        /// Made by a client that got no answer.
        Unreachable,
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

    /// Reads a response. Anything but our own JSON came from a proxy or a captive portal, not from the server.
    pub fn or_answer<T: serde::de::DeserializeOwned>(status: u16, body: &str) -> Result<T, Self> {
        let not_ours = |_| {
            Self::new(
                ErrorCode::Unreachable,
                format!("no Stopa server answered (HTTP {status})"),
            )
        };
        match status {
            204 => serde_json::from_str("null").map_err(not_ours),
            200..300 => serde_json::from_str(body).map_err(not_ours),
            _ => Err(serde_json::from_str(body).unwrap_or_else(not_ours)),
        }
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Problem {}
