//! The same three calls for Kotlin, through JNI, and for Swift, through C. They are built on every system, so that
//! they can be tested with no phone.
#![expect(unsafe_code, reason = "exported names, and C's strings")]

use std::ffi::{CStr, CString, c_char};

use jni::JNIEnv;
use jni::objects::{JClass, JString};
use jni::sys::jstring;

use crate::Field;

fn signal(json: &str) {
    if let Some(Err(cause)) = Field::running().map(|field| field.signal(json)) {
        eprintln!("A signal was not taken: {cause}.");
    }
}

fn next_order() -> Option<String> {
    serde_json::to_string(&Field::running()?.next_order()?).ok()
}

fn from_java(env: &mut JNIEnv, text: &JString) -> String {
    env.get_string(text).map(String::from).unwrap_or_default()
}

#[unsafe(no_mangle)]
extern "system" fn Java_cz_stopa_field_Native_start(mut env: JNIEnv, _: JClass, folder: JString) {
    Field::start(from_java(&mut env, &folder).as_ref());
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

/// # Safety
/// `folder` is a C string.
#[unsafe(no_mangle)]
unsafe extern "C" fn stopa_start(folder: *const c_char) {
    Field::start(
        unsafe { CStr::from_ptr(folder) }
            .to_string_lossy()
            .as_ref()
            .as_ref(),
    );
}

/// # Safety
/// `json` is a C string.
#[unsafe(no_mangle)]
unsafe extern "C" fn stopa_signal(json: *const c_char) {
    signal(&unsafe { CStr::from_ptr(json) }.to_string_lossy());
}

/// Calls `obey` with each order, and does not return. The string lasts until `obey` returns.
#[unsafe(no_mangle)]
extern "C" fn stopa_follow_orders(obey: extern "C" fn(*const c_char)) {
    while let Some(json) = next_order().and_then(|json| CString::new(json).ok()) {
        obey(json.as_ptr());
    }
}
