//! The calls that Kotlin makes through JNI and Swift through C: start, pass a signal, and get
//! orders.
//!
//! They are built on every system, so that they can be tested with no phone.
#![expect(unsafe_code, reason = "exported names, and C's strings")]

use std::ffi::{CStr, CString, c_char};
use std::path::Path;

use jni::JNIEnv;
use jni::objects::{JClass, JString};
use jni::sys::jstring;

use crate::FieldService;

fn signal(json: &str) {
    if let Some(field) = FieldService::running()
        && let Err(cause) = field.signal(json)
    {
        eprintln!("A signal was not taken: {cause}.");
    }
}

/// Waits for the next order, and returns it as JSON.
fn next_order() -> Option<String> {
    let order = FieldService::running()?.next_order()?;
    serde_json::to_string(&order).ok()
}

fn from_java(env: &mut JNIEnv, text: &JString) -> String {
    env.get_string(text).map(String::from).unwrap_or_default()
}

#[unsafe(no_mangle)]
extern "system" fn Java_cz_stopa_field_Native_start(mut env: JNIEnv, _: JClass, folder: JString) {
    let folder = from_java(&mut env, &folder);
    FieldService::start(Path::new(&folder));
}

#[unsafe(no_mangle)]
extern "system" fn Java_cz_stopa_field_Native_signal(mut env: JNIEnv, _: JClass, json: JString) {
    signal(&from_java(&mut env, &json));
}

#[unsafe(no_mangle)]
extern "system" fn Java_cz_stopa_field_Native_nextOrder(env: JNIEnv, _: JClass) -> jstring {
    next_order()
        .and_then(|json| env.new_string(json).ok())
        .map_or(std::ptr::null_mut(), JString::into_raw)
}

/// Starts the service with its data in `folder`.
///
/// # Safety
/// `folder` is a C string.
#[unsafe(no_mangle)]
unsafe extern "C" fn stopa_start(folder: *const c_char) {
    let folder = unsafe { CStr::from_ptr(folder) }.to_string_lossy();
    FieldService::start(Path::new(&*folder));
}

/// Passes a signal to the service.
///
/// # Safety
/// `json` is a C string.
#[unsafe(no_mangle)]
unsafe extern "C" fn stopa_signal(json: *const c_char) {
    signal(&unsafe { CStr::from_ptr(json) }.to_string_lossy());
}

/// Calls `on_order` with each order, and does not return. The string lasts until `on_order`
/// returns.
#[unsafe(no_mangle)]
extern "C" fn stopa_follow_orders(on_order: extern "C" fn(*const c_char)) {
    while let Some(json) = next_order().and_then(|json| CString::new(json).ok()) {
        on_order(json.as_ptr());
    }
}
