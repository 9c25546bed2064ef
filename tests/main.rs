//! Whole-system tests: the real binary, the real client, and real browsers.
#![cfg(test)]

mod access;
mod accounts;
mod app_screens;
mod arrivals;
mod callout;
mod callout_screens;
mod cases;
mod channels;
mod coverage;
mod demo;
mod desktop_app;
mod downloads;
mod escalation;
mod import;
mod invitations;
mod main_path;
mod messages;
mod mutations;
mod no_window;
mod offline;
mod outbox;
mod paper;
mod people_screen;
mod planning;
mod planning_desk;
mod records;
mod roster;
mod search_record;
mod searched_screens;
mod sector_edits;
mod sightings;
mod support;
mod track_files;
mod trackers;
mod translations;
