//! Whole-system tests: the real binary, the real client, and real browsers.
#![cfg(test)]

mod access;
mod accounts;
mod app_screens;
mod arrivals;
mod callout;
mod callout_screens;
mod channels;
mod demo;
mod desktop_app;
mod downloads;
mod escalation;
mod import;
mod invitations;
mod main_path;
mod messages;
mod no_window;
mod offline;
mod outbox;
mod paper;
mod people_screen;
mod planning;
mod planning_desk;
mod records;
mod roster;
mod sector_edits;
mod sightings;
mod support;
mod trackers;
mod translations;
