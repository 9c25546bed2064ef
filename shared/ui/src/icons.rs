//! Lucide's icons. The build puts those that the source names into each UI's `icons.svg`.

use yew::html::IntoPropValue;
use yew::prelude::*;

/// An icon, by its name in Lucide. Make one with [`icon!`](crate::icon), or the build leaves it out.
///
/// A screen reader skips it, so it must stand beside a text or in something that has a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Icon(pub &'static str);

/// Returns the [`Icon`] whose name in Lucide is this literal.
#[macro_export]
macro_rules! icon {
    ($name:literal) => {
        $crate::icons::Icon($name)
    };
}

impl From<Icon> for Html {
    fn from(Icon(name): Icon) -> Self {
        let href = format!("icons.svg#{name}");
        html! { <svg class="icon" aria-hidden="true"><@{"use"} {href} /></svg> }
    }
}

impl IntoPropValue<Html> for Icon {
    fn into_prop_value(self) -> Html {
        self.into()
    }
}
