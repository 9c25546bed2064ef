//! Whole-system tests: the real binary, the real client, and real browsers.
#![cfg(test)]

mod access;
mod accounts;
mod callout;
mod demo;
mod desktop_app;
mod downloads;
mod import;
mod main_path;
mod paper;
mod people_screen;
mod planning;
mod planning_desk;
mod records;
mod sector_edits;
mod sightings;
mod support;
mod translations;
