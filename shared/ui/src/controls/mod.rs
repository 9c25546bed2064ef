//! The controls of both UIs. Each shows by itself whether the change that it started is saved; see
//! [`crate::saving`]. The demo shows them all, in its menu.

mod buttons;
mod choices;
mod field;
mod form;
mod notices;
mod popup;

use yew::prelude::*;

pub use self::buttons::*;
pub use self::choices::*;
pub use self::field::*;
pub use self::form::*;
pub use self::notices::*;
pub use self::popup::*;

/// How long a saved value is shown in place of the server's, whose event or poll comes a little
/// after the answer.
const CATCH_UP_MS: u32 = 3000;

/// Returns a callback that stores its argument in `state`.
pub fn setter<T: 'static>(state: &UseStateHandle<T>) -> Callback<T> {
    let setter = state.setter();
    Callback::from(move |value| setter.set(value))
}
