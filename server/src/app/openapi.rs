//! The parts of the OpenAPI document that no single route gives.

use stopa_protocol::{
    ClientMessage, ExportFormat, PaperSize, Problem, Scale, ServerMessage, Theme,
};
use utoipa::openapi::path::{Operation, Parameter, ParameterBuilder, ParameterIn, PathItem};
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};
use utoipa::openapi::{ContentBuilder, Ref, RefOr, Required, ResponseBuilder};

use crate::app::actions;
use crate::base::http::routes::operations;
use crate::base::language;

/// The document's title, and the schemas that the routes do not register.
#[derive(utoipa::OpenApi)]
#[openapi(
    info(title = "Stopa", description = "Finding missing people with search dogs."),
    components(schemas(
        Problem,
        ClientMessage,
        ServerMessage,
        stopa_domain::CodeKind,
        stopa_domain::CodeSystem,
        stopa_domain::readiness::SampleKind,
        stopa_protocol::CasualtyPaper,
        stopa_protocol::MarksFormat,
        stopa_protocol::PaperFormat,
        ExportFormat,
        PaperSize,
        Scale,
        Theme
    )),
    security(("token" = [])),
)]
pub struct Document;

/// Describes as ids those of an operation's path parameters that have no description yet. utoipa
/// describes a tuple of path parameters by itself, but not a single one.
fn add_id_parameters(path: &str, operation: &mut Operation) {
    let names = path
        .split('/')
        .filter_map(|part| part.strip_prefix('{')?.strip_suffix('}'));
    for name in names {
        let parameters = operation.parameters.get_or_insert_default();
        let is_described = parameters
            .iter()
            .any(|known| matches!(known, RefOr::T(parameter) if parameter.name == name));
        if !is_described {
            let id_schema = <stopa_domain::SearchId as utoipa::PartialSchema>::schema();
            let parameter = ParameterBuilder::new()
                .name(name)
                .parameter_in(ParameterIn::Path)
                .required(Required::True)
                .schema(Some(id_schema))
                .build();
            parameters.push(parameter.into());
        }
    }
}

/// Describes a header that a request may have.
fn optional_header(name: &str, description: &str) -> Parameter {
    ParameterBuilder::new()
        .name(name)
        .parameter_in(ParameterIn::Header)
        .required(Required::False)
        .description(Some(description))
        .schema(Some(<String as utoipa::PartialSchema>::schema()))
        .build()
}

/// Describes the header for the language on all of a path's operations, and the header for an
/// action's id on those that write and need a login.
fn add_headers(path: &mut PathItem) {
    let language = optional_header(
        language::HEADER,
        "`cs` or `en`: the language of an error's message. Without it, that is English.",
    );
    for operation in operations(path) {
        let parameters = operation.parameters.get_or_insert_default();
        parameters.push(language.clone().into());
    }

    let action_key = optional_header(
        actions::HEADER,
        "A UUID that makes a user's request safe to send again. A repeat changes nothing, and gets \
         the first answer or the error `already-done`.",
    );
    let writing = [
        &mut path.put,
        &mut path.post,
        &mut path.patch,
        &mut path.delete,
    ];
    for operation in writing.into_iter().flatten() {
        // Only an operation that needs no login has a security of its own.
        if operation.security.is_none() {
            let parameters = operation.parameters.get_or_insert_default();
            parameters.push(action_key.clone().into());
        }
    }
}

/// Adds what all routes have in common: the token, the headers, and the form of an error.
pub fn complete(mut document: utoipa::openapi::OpenApi) -> utoipa::openapi::OpenApi {
    let components = document.components.get_or_insert_default();
    components.add_security_scheme(
        "token",
        SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer)),
    );

    let problem = ContentBuilder::new()
        .schema(Some(Ref::from_schema_name("Problem")))
        .build();
    let failure = ResponseBuilder::new()
        .description("What went wrong")
        .content("application/json", problem)
        .build();
    for (pattern, path) in &mut document.paths.paths {
        for operation in operations(path) {
            add_id_parameters(pattern, operation);
            operation
                .responses
                .responses
                .insert("default".into(), failure.clone().into());
        }
        add_headers(path);
    }

    document.info.license = None;
    document
}
