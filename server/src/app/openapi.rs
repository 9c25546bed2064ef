//! The parts of the OpenAPI document that no single route gives.

use stopa_protocol::{
    ClientMessage, ExportFormat, PaperSize, Problem, Scale, ServerMessage, Theme,
};
use utoipa::openapi::path::{Operation, ParameterBuilder, ParameterIn};
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};
use utoipa::openapi::{ContentBuilder, Ref, RefOr, Required, ResponseBuilder};

use crate::base::http::routes::operations;

#[derive(utoipa::OpenApi)]
#[openapi(
    info(title = "Stopa", description = "Finding missing people with search dogs."),
    components(schemas(Problem, ClientMessage, ServerMessage, stopa_domain::CodeKind, stopa_domain::CodeSystem, stopa_domain::readiness::SampleKind, stopa_protocol::CasualtyPaper, stopa_protocol::PaperFormat, ExportFormat, PaperSize, Scale, Theme)),
    security(("token" = [])),
)]
pub struct Document;

/// utoipa describes a tuple of path parameters by itself, but no single one. All such are ids, unless their route says otherwise.
fn add_ids(path: &str, operation: &mut Operation) {
    for name in path
        .split('/')
        .filter_map(|part| part.strip_prefix('{')?.strip_suffix('}'))
    {
        let parameters = operation.parameters.get_or_insert_default();
        if !parameters
            .iter()
            .any(|own| matches!(own, RefOr::T(own) if own.name == name))
        {
            let id = ParameterBuilder::new()
                .name(name)
                .parameter_in(ParameterIn::Path)
                .required(Required::True);
            parameters.push(
                id.schema(Some(
                    <stopa_domain::SearchId as utoipa::PartialSchema>::schema(),
                ))
                .build()
                .into(),
            );
        }
    }
}

/// Adds what all routes have in common: the token, and the form of an error.
pub fn completed(mut document: utoipa::openapi::OpenApi) -> utoipa::openapi::OpenApi {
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
            add_ids(pattern, operation);
            operation
                .responses
                .responses
                .insert("default".into(), failure.clone().into());
        }
    }
    document.info.license = None;
    document
}
