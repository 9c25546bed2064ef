//! Whole-system tests: the real binary, the real client, and real browsers.
#![cfg(test)]

mod access;
mod accounts;
mod callout;
mod demo;
mod desktop_app;
mod import;
mod main_path;
mod people_screen;
mod planning;
mod records;
mod support;
mod translations;
