//! A night's search with mixed teams, tasks of every kind, debriefs and marks, to be printed.

use std::time::Duration;

use serde_json::json;
use stopa_domain::{MarkKind, MarkState, Metres, Position, Role, TeamId, TeamKind};
use stopa_protocol::requests::{AddMark, AddTeam, DebriefTask, GiveTask, JudgeMark, NoteCheckIn};
use stopa_protocol::*;

use crate::support::unit::{Unit, person};
use crate::support::walks::{Team as Phone, now, sweep};

/// The search, and the tasks that are in hand.
pub struct Night {
    pub unit: Unit,
    pub search: Search,
    pub dog: Assignment,
    pub crew: Assignment,
    pub drone: Assignment,
    /// A patrol's task of checking the glove.
    pub patrol: Assignment,
    /// The sector that a crew has searched with no track, all of it with a POD of 0.7.
    pub estimated: Sector,
}

/// A search that is being filled.
struct Builder {
    unit: Unit,
    search: Search,
}

/// Returns a JPEG of a head and shoulders.
fn portrait() -> Vec<u8> {
    let picture = image::RgbImage::from_fn(450, 600, |x, y| {
        let within = |middle: f64, across: f64, down: f64| {
            ((f64::from(x) - 225.0) / across).hypot((f64::from(y) - middle) / down) < 1.0
        };
        image::Rgb(if within(250.0, 105.0, 135.0) {
            [226, 188, 160]
        } else if within(620.0, 215.0, 230.0) {
            [50, 80, 150]
        } else {
            [214, 220, 224]
        })
    });
    let mut jpeg = std::io::Cursor::new(Vec::new());
    picture
        .write_to(&mut jpeg, image::ImageFormat::Jpeg)
        .unwrap();
    jpeg.into_inner()
}

fn moved(position: Position, east: f64, north: f64) -> Position {
    position.moved(Metres(east), Metres(north))
}

fn target(sector: &Sector) -> TaskTarget {
    let name = sector.name.clone();
    TaskTarget::Sector { name }
}

impl Night {
    pub async fn on(unit: Unit) -> Self {
        let night = Builder::open(unit).await;
        let place = night.unit.place;
        let mut sectors = night.unit.plan(&night.search).await.sectors;
        sectors.retain(|sector| sector.area_ha > 8.0);
        let distance = |sector: &Sector| place.distance_to(sector.label_at).0;
        sectors.sort_by(|a, b| distance(a).total_cmp(&distance(b)));

        let alena = night.dog("alena", "Alena Dvořáková").await;
        let bohumil = night.dog("bohumil", "Bohumil Šťastný").await;
        let lhota = night
            .team("SDH Horní Lhota", TeamKind::Line, 12, "Lhota 101", "DIR 14")
            .await;
        let brod = night
            .team("SDH Český Brod", TeamKind::Line, 12, "Brod 201", "DIR 15")
            .await;
        let drone = night
            .team("Dron HZS", TeamKind::ThermalDrone, 2, "Sokol 1", "")
            .await;
        let tracker = night
            .team("Psovod PČR Král", TeamKind::TrailingDog, 2, "Orel 7", "")
            .await;
        let first_patrol = night
            .team("Hlídka PČR 1", TeamKind::Patrol, 2, "Orel 11", "")
            .await;
        let second_patrol = night
            .team("Hlídka PČR 2", TeamKind::Patrol, 2, "Orel 12", "")
            .await;

        let done = night
            .give(alena.id.into(), target(&sectors[0]), "", None)
            .await;
        alena
            .walks(&sweep(&sectors[0], now() - Duration::from_mins(50)))
            .await;
        night.debrief(&done, Covered::All, 0.7, "").await;
        let done = night.give(lhota, target(&sectors[1]), "", None).await;
        night.debrief(&done, Covered::All, 0.7, "").await;
        let done = night.give(brod, target(&sectors[2]), "", None).await;
        let remarks = "Zbývá mlazina v horní části, nedá se projít.";
        night.debrief(&done, Covered::Most, 0.5, remarks).await;
        night.follow_trail(tracker).await;
        let glove = night.marks(&sectors).await;

        let instruction = "Začněte od jihu, pes tu před hodinou značil. Pozor na studnu.";
        let dog = night
            .give(alena.id.into(), target(&sectors[3]), instruction, None)
            .await;
        night
            .give(bohumil.id.into(), target(&sectors[4]), "", None)
            .await;
        let mut walked = sweep(&sectors[4], now());
        walked.drain(..walked.len() / 2);
        bohumil.walks(&walked).await;
        let instruction = "Postupujte od cesty vzhůru. Prohlédněte seníky, příkopy a křoví.";
        let crew = night
            .give(lhota, target(&sectors[5]), instruction, None)
            .await;
        let instruction = "Prolétněte s termovizí mlazinu, kterou rojnice neprošla.";
        let drone = night
            .give(drone, target(&sectors[2]), instruction, None)
            .await;
        let position = glove.mark_place().unwrap();
        let instruction = "Rukavici vyfoťte a ukažte fotku dceři.";
        let to_glove = TaskTarget::Place { position };
        let patrol = night
            .give(first_patrol, to_glove, instruction, Some(glove.id))
            .await;
        let position = moved(place, -500.0, -350.0);
        night
            .give(second_patrol, TaskTarget::Post { position }, "", None)
            .await;
        night.check_in(lhota, sectors[5].label_at).await;
        night.check_in(brod, sectors[2].label_at).await;

        Self {
            unit: night.unit,
            search: night.search,
            dog,
            crew,
            drone,
            patrol,
            estimated: sectors[1].clone(),
        }
    }
}

impl Builder {
    async fn open(unit: Unit) -> Self {
        let new = NewSearch {
            plan: PlanInput {
                percent: 60,
                ..unit.plan_input()
            },
            details: SearchDetails::default(),
        };
        let search: Search = unit.commander.post("/searches", &new).await;
        let route = format!("/searches/{}", search.id);
        let hours_ago = now() - Duration::from_hours(5);
        let details = json!({
            "title": "Pátrání po paní Svobodové",
            "case_number": "KRPS-123456/TČ-2026",
            "contact_name": "npor. Jan Novotný",
            "contact_phone": "+420 000 111 999",
            "description": "Slyší na Maruško. Na volání nemusí odpovědět a může se schovávat.",
            "urgency": { "age": true, "health": true },
            "winds": { "1": { "since": hours_ago, "from": 315 } },
            "persons": { "1": {
                "name": "Marie Svobodová", "age": 81, "sex": "female", "height_cm": 158,
                "build": "drobná", "hair": "bílé, krátké", "missing_since": hours_ago,
                "clothing": "modrá prošívaná bunda, šedá sukně, domácí obuv",
                "health": "demence, cukrovka", "fitness": "chodí o holi",
            } },
        });
        let _: Search = unit
            .commander
            .call("PATCH", &route, &details)
            .await
            .unwrap();
        let photo = format!("{route}/persons/1/photo");
        let search = unit
            .commander
            .upload("PUT", &photo, portrait())
            .await
            .unwrap();
        Self { unit, search }
    }

    async fn dog(&self, login: &str, name: &str) -> Phone {
        let details = PersonDetails {
            name: name.into(),
            ..person(login, Role::Handler)
        };
        Phone::join_as(&self.unit, &self.search, details).await
    }

    async fn team(
        &self,
        name: &str,
        kind: TeamKind,
        heads: u16,
        call_sign: &str,
        channel: &str,
    ) -> TeamId {
        let is_police = name.contains("PČR");
        let profile = TeamProfile {
            leader: "Petr Černý".into(),
            leader_phone: "+420 000 222 333".into(),
            organisation: if is_police { "Policie ČR" } else { "Hasiči" }.into(),
            call_sign: call_sign.into(),
            channel: channel.into(),
            ..TeamProfile::new(name, kind, heads)
        };
        let new = NewTeam {
            profile,
            source: None,
        };
        let request = AddTeam {
            search: self.search.id,
        };
        self.unit.commander.ask(request, &new).await.unwrap().id
    }

    async fn give(
        &self,
        team: TeamId,
        target: TaskTarget,
        instruction: &str,
        mark: Option<stopa_domain::MessageId>,
    ) -> Assignment {
        let new = NewTask {
            instruction: instruction.into(),
            back_by: Some(now() + Duration::from_mins(90)),
            mark,
            ..NewTask::new(team, target)
        };
        let request = GiveTask {
            search: self.search.id,
        };
        self.unit.commander.ask(request, &new).await.unwrap()
    }

    async fn debrief(&self, task: &Assignment, covered: Covered, pod: f64, remarks: &str) {
        let debrief = NewDebrief {
            remarks: remarks.into(),
            ..NewDebrief::new(covered, pod)
        };
        self.send_debrief(task, &debrief).await;
    }

    async fn send_debrief(&self, task: &Assignment, debrief: &NewDebrief) {
        let request = DebriefTask {
            search: self.search.id,
            assignment: task.id,
        };
        self.unit.commander.ask(request, debrief).await.unwrap();
    }

    async fn follow_trail(&self, team: TeamId) {
        let position = self.unit.place;
        let task = self
            .give(team, TaskTarget::Trail { position }, "", None)
            .await;
        let end = Some(moved(position, 260.0, 310.0));
        let debrief = NewDebrief {
            trail: Some(ScentTrail { bearing: None, end }),
            ..NewDebrief::new(Covered::All, 0.0)
        };
        self.send_debrief(&task, &debrief).await;
    }

    async fn check_in(&self, team: TeamId, position: Position) {
        let check_in = CheckIn {
            position: Some(position),
        };
        let request = NoteCheckIn {
            search: self.search.id,
            team,
        };
        self.unit.commander.ask(request, &check_in).await.unwrap();
    }

    async fn mark(&self, facts: MarkFacts) -> Message {
        let id = uuid::Uuid::new_v4().as_u128().into();
        let new = NewMark::new(id, facts);
        let request = AddMark {
            search: self.search.id,
        };
        self.unit.commander.ask(request, &new).await.unwrap()
    }

    /// Makes the marks C1 to C7, and returns the glove. The witness and the phone are private, and
    /// the cap is ruled out.
    async fn marks(&self, sectors: &[Sector]) -> Message {
        let facts = |kind, position, text: &str| MarkFacts {
            text: text.into(),
            reported_by: "SDH Český Brod".into(),
            ..MarkFacts::new(kind, position)
        };
        let in_sector = |index: usize, east, north| moved(sectors[index].label_at, east, north);
        let glove = self
            .mark(facts(
                MarkKind::Clue,
                in_sector(2, 60.0, -70.0),
                "Modrá rukavice",
            ))
            .await;
        self.mark(MarkFacts {
            bearing: Some(300),
            ..facts(
                MarkKind::Alert,
                in_sector(3, 70.0, -60.0),
                "Pes značí směrem do svahu",
            )
        })
        .await;
        self.mark(facts(
            MarkKind::Hazard,
            in_sector(3, -90.0, -50.0),
            "Nezakrytá studna",
        ))
        .await;
        self.mark(facts(
            MarkKind::Hazard,
            in_sector(5, 50.0, 80.0),
            "Sráz nad potokem",
        ))
        .await;
        self.mark(MarkFacts {
            is_private: true,
            ..facts(
                MarkKind::Witness,
                in_sector(3, 0.0, 70.0),
                "Soused Vomáčka ji viděl u plotu",
            )
        })
        .await;
        let beam = MastBeam {
            azimuth: 60,
            width: 60,
            nearest: Metres(1200.0),
        };
        self.mark(MarkFacts {
            area: Some(PhoneArea {
                radius: Metres(2200.0),
                beam: Some(beam),
            }),
            is_private: true,
            ..facts(
                MarkKind::Phone,
                moved(self.unit.place, -1400.0, -600.0),
                "Údaj od operátora",
            )
        })
        .await;
        let cap = self
            .mark(facts(
                MarkKind::Clue,
                in_sector(3, 20.0, 20.0),
                "Dětská čepice",
            ))
            .await;
        let verdict = MarkVerdict {
            state: MarkState::RuledOut,
            was: None,
        };
        self.unit
            .commander
            .ask(JudgeMark { message: cap.id }, &verdict)
            .await
            .unwrap();
        glove
    }
}
