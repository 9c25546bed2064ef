//! The kinds of data that readiness is planned from.

use crate::words::words;

words! {
    /// One of the tables that can be imported for planning readiness. `records` are dispatch
    /// records, `demand` is municipalities with their weights, and `sites` are the places where
    /// units could be based.
    pub enum DataSet {
        Stations = "stations",
        Hospitals = "hospitals",
        Records = "records",
        Demand = "demand",
        Sites = "sites",
    }
}

words! {
    /// Where each municipality's weight comes from: OpenStreetMap's `inhabitants`, the real
    /// `searches` that have not been erased, the patients of the dispatch `records`, or the
    /// `imported` table of demand.
    #[derive(Default)]
    pub enum DemandSource {
        /// OpenStreetMap's populations.
        #[default]
        Inhabitants = "inhabitants",
        /// Real searches that have not been erased.
        Searches = "searches",
        /// The patients of the dispatch records.
        Records = "records",
        /// The imported table of demand.
        Imported = "imported",
    }
}

words! {
    /// Which units count as today's: the `handlers` who could be paged now, where they last were,
    /// or the imported `stations`.
    #[derive(Default)]
    pub enum Fleet {
        /// The handlers who could be paged now, where they last were.
        #[default]
        Handlers = "handlers",
        /// The imported table of stations.
        Stations = "stations",
    }
}

words! {
    /// The priority of an emergency call. Waiting calls are served in the order of these values.
    pub enum Urgency {
        Critical = "critical",
        Urgent = "urgent",
        LessUrgent = "less-urgent",
    }
}

words! {
    /// The kind of service for which sample tables are generated: an ambulance service or a dog
    /// unit.
    pub enum SampleKind {
        Ambulance = "ambulance",
        Dogs = "dogs",
    }
}

words! {
    /// A timed part of answering an emergency call. `dispatching` lasts from the call to the
    /// dispatch, `turnout` from then to the departure, and `handover` from reaching the hospital to
    /// being free.
    pub enum Activity {
        /// The time from the call to the dispatch.
        Dispatching = "dispatching",
        /// The time from the dispatch to the departure.
        Turnout = "turnout",
        /// The time at the scene.
        OnScene = "on-scene",
        /// The time from reaching the hospital to being free.
        Handover = "handover",
    }
}
