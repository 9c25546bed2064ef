use crate::words::words;

words! {
    #[derive(Default)]
    pub enum SearchKind {
        #[default]
        Real = "real",
        Training = "training",
        Test = "test",
    }
}
