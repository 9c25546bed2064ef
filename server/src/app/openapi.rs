//! The parts of the OpenAPI document that no single route gives.

use stopa_protocol::{
    ClientMessage, ExportFormat, PaperSize, Problem, Scale, ServerMessage, Theme,
};
use utoipa::openapi::path::{Operation, ParameterBuilder, ParameterIn};
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};
use utoipa::openapi::{ContentBuilder, Ref, RefOr, Required, ResponseBuilder};

use crate::base::http::routes::operations;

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

/// Adds what all routes have in common: the token, and the form of an error.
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
    }

    document.info.license = None;
    document
}
