//! The language in which a request is told why it has been refused.

use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use stopa_texts::Language;

/// The header in which a client names its user's language: `cs` or `en`.
pub const HEADER: &str = "Stopa-Language";

tokio::task_local! {
    static LANGUAGE: Language;
}

/// Returns the text of a key in the language of the request that is being handled.
///
/// ```text
/// use crate::base::language::say;
///
/// return Err(refused(ErrorCode::TooMany, say!("refusal-too-large", size = "2 MB")));
/// ```
///
/// The key is a literal. A value is a `String`, a `&str` or a whole number; write any other with
/// `to_string`, or with a method of [`current`], such as `decimal`.
///
/// The text is English if the request names no language, and outside a request. The language
/// follows a job into `Workers::run`. For `tokio::spawn`, wrap the future in [`attach`]. On any other
/// thread, return a typed error and word it afterwards, or take [`current`] along to [`speaking`].
macro_rules! say {
    ($key:literal $(, $name:ident = $value:expr)* $(,)?) => {{
        stopa_texts::text!($crate::base::language::current(), $key $(, $name = $value)*)
    }};
}

pub(crate) use say;

/// Returns the language of the request that is being handled, or English if there is none.
pub fn current() -> Language {
    LANGUAGE
        .try_with(|language| *language)
        .unwrap_or(Language::English)
}

/// Runs `work` on this thread with `language` as the current one.
pub fn speaking<T>(language: Language, work: impl FnOnce() -> T) -> T {
    LANGUAGE.sync_scope(language, work)
}

/// Returns `work` with the current language attached, so that it can go to another task.
pub fn attach<Work: Future>(work: Work) -> impl Future<Output = Work::Output> {
    LANGUAGE.scope(current(), work)
}

/// The layer that makes the language of a request's header the current one.
pub async fn adopt(request: Request, next: Next) -> Response {
    let language = request
        .headers()
        .get(HEADER)
        .and_then(|tag| tag.to_str().ok())
        .map_or(Language::English, Language::of);
    LANGUAGE.scope(language, next.run(request)).await
}
