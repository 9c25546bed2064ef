//! What readiness is planned from.

use crate::words::words;

words! {
    /// The tables that can be imported.
    pub enum DataSet {
        Stations = "stations",
        Hospitals = "hospitals",
        Records = "records",
        Demand = "demand",
        Sites = "sites",
    }
}

words! {
    #[derive(Default)]
    pub enum DemandSource {
        /// OpenStreetMap's populations.
        #[default]
        Inhabitants = "inhabitants",
        /// Real searches that have not been erased.
        Searches = "searches",
        /// The patients of the dispatch records.
        Records = "records",
        Imported = "imported",
    }
}

words! {
    /// Today's units.
    #[derive(Default)]
    pub enum Fleet {
        /// Those who could be paged now, where they last were.
        #[default]
        Handlers = "handlers",
        Stations = "stations",
    }
}

words! {
    /// In the order in which waiting calls are served.
    pub enum Urgency {
        Critical = "critical",
        Urgent = "urgent",
        LessUrgent = "less-urgent",
    }
}

words! {
    pub enum SampleKind {
        Ambulance = "ambulance",
        Dogs = "dogs",
    }
}

words! {
    pub enum Activity {
        /// From the call to the dispatch.
        Dispatching = "dispatching",
        /// From the dispatch to the departure.
        Turnout = "turnout",
        OnScene = "on-scene",
        /// From reaching the hospital to being free.
        Handover = "handover",
    }
}
