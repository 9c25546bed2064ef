//! The console's typed requests, against the routes that the server describes.

use serde_json::Value;
use stopa_protocol::API;
use stopa_protocol::requests::catalogue;

use crate::support::server::Server;

/// A Rust type's name without its modules, such as `Vec<Key>`.
fn short_name(rust_type: &str) -> String {
    let pieces = rust_type.split_inclusive(['<', '>', ',']);
    pieces
        .map(|piece| piece.rsplit("::").next().unwrap().trim())
        .collect()
}

/// The Rust type that a schema stands for.
fn type_of(schema: &Value) -> String {
    if let Some(reference) = schema["$ref"].as_str() {
        return reference.rsplit('/').next().unwrap().to_owned();
    }
    if let Some(choices) = schema["oneOf"].as_array() {
        let present = choices.iter().find(|choice| choice["type"] != "null");
        return format!("Option<{}>", type_of(present.unwrap()));
    }
    match schema["type"].as_str() {
        Some("array") => format!("Vec<{}>", type_of(&schema["items"])),
        Some("object") if schema["propertyNames"].is_object() => "BTreeMap".to_owned(),
        // utoipa takes the protocol's type of this name for any object.
        Some("object") => "Object".to_owned(),
        _ => schema.to_string(),
    }
}

/// Whether a request's type for a body fits what the document says of it. `content` is by media
/// type.
fn fits(rust_type: &str, content: &Value) -> bool {
    let json = &content["application/json"]["schema"];
    let name = short_name(rust_type);
    match name.as_str() {
        "NoBody" | "()" | "WebSocket" => content.is_null(),
        "RawFile" => content.is_object() && json.is_null(),
        // Each is sent as a merge patch of the other type. Their own tests show that they fit it.
        "DetailsChange" => type_of(json) == "SearchDetails",
        "MedicalChange" => type_of(json) == "Medical",
        _ if name.starts_with("BTreeMap<") => type_of(json) == "BTreeMap",
        _ => type_of(json) == name,
    }
}

#[tokio::test]
async fn each_typed_request_is_a_route_with_that_query_body_and_answer() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start(data.path());
    let answer = server
        .nobody()
        .http
        .get(format!("{}/api/openapi.json", server.url))
        .send()
        .await;
    let document: Value = answer.unwrap().json().await.unwrap();

    let mut mismatches = Vec::new();
    for request in catalogue() {
        let method = request.method.as_str().to_lowercase();
        let operation = &document["paths"][format!("{API}{}", request.route)][method];
        assert!(operation.is_object(), "there is no route for {request:?}");
        let parameters = operation["parameters"]
            .as_array()
            .cloned()
            .unwrap_or_default();
        let is_read = |key: &&str| {
            parameters
                .iter()
                .any(|known| known["name"] == *key && known["in"] == "query")
        };
        let body = &operation["requestBody"]["content"];
        // An optional body may always be sent.
        let optional_body = format!("Option<{}>", short_name(request.body));
        let checks = [
            (
                "query",
                request.query_keys.iter().all(is_read)
                    && !request.ignored_query_keys.iter().any(is_read),
            ),
            (
                "body",
                fits(request.body, body) || fits(&optional_body, body),
            ),
            (
                "answer",
                fits(request.response, &operation["responses"]["200"]["content"]),
            ),
        ];
        for (part, _) in checks.iter().filter(|(_, holds)| !holds) {
            mismatches.push(format!("the {part} of {request:?}"));
        }
    }
    assert_eq!(mismatches, [""; 0]);
    assert!(catalogue().len() > 90);
}
