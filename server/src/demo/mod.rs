//! The demo's made-up unit. These are the only accounts anywhere whose password is known.

mod phones;

use std::time::Duration;

use stopa_domain::{Certificate, CertificateKind, Date, Dog, Metres, Position, Role};
use stopa_protocol::{Demo, PersonChange, PersonDetails};

pub use self::phones::start as start_phones;
use crate::base::clock::now;
use crate::base::error::Result;
use crate::demo::phones::{Behaviour, SimulatedHandler};
use crate::people::{PeopleState, members};

/// The administrator's login.
pub const ADMINISTRATOR: &str = "admin";
/// The commander's login.
pub const COMMANDER: &str = "commander";
/// The login of the handler that the user plays. A simulated handler's has a number after it.
pub const HANDLER: &str = "handler";
/// The password of all accounts.
pub const PASSWORD: &str = "stopa-demo";

/// How long the dogs' certificates stay valid: 500 days.
const CERTIFICATE_VALIDITY: Duration = Duration::from_hours(500 * 24);

/// A made-up handler whose phone is simulated.
struct DemoHandler {
    name: &'static str,
    dog: &'static str,
    breed: &'static str,
    behaviour: Behaviour,
}

/// The simulated handlers, the nearest to the middle of the region first.
const HANDLERS: [DemoHandler; 12] = [
    DemoHandler {
        name: "Alena Stopařová",
        dog: "Bára",
        breed: "border kolie",
        behaviour: Behaviour::CutsCorners,
    },
    DemoHandler {
        name: "Bohumil Větřil",
        dog: "Argo",
        breed: "německý ovčák",
        behaviour: Behaviour::Accepts,
    },
    DemoHandler {
        name: "Cecílie Lesní",
        dog: "Cira",
        breed: "belgický ovčák",
        behaviour: Behaviour::Accepts,
    },
    DemoHandler {
        name: "David Pěšina",
        dog: "Dag",
        breed: "labradorský retrívr",
        behaviour: Behaviour::Declines,
    },
    DemoHandler {
        name: "Eva Roklová",
        dog: "Enya",
        breed: "australský ovčák",
        behaviour: Behaviour::Accepts,
    },
    DemoHandler {
        name: "Filip Hledal",
        dog: "Falco",
        breed: "hovawart",
        behaviour: Behaviour::NeverAnswers,
    },
    DemoHandler {
        name: "Gabriela Mýtná",
        dog: "Gina",
        breed: "chodský pes",
        behaviour: Behaviour::Accepts,
    },
    DemoHandler {
        name: "Hynek Remízek",
        dog: "Hektor",
        breed: "velký knírač",
        behaviour: Behaviour::Accepts,
    },
    DemoHandler {
        name: "Ivana Paseková",
        dog: "Ira",
        breed: "zlatý retrívr",
        behaviour: Behaviour::IsUnavailable,
    },
    DemoHandler {
        name: "Jakub Úvoz",
        dog: "Jerry",
        breed: "beauceron",
        behaviour: Behaviour::Accepts,
    },
    DemoHandler {
        name: "Klára Strážná",
        dog: "Kira",
        breed: "německý ovčák",
        behaviour: Behaviour::Declines,
    },
    DemoHandler {
        name: "Lukáš Hřeben",
        dog: "Lord",
        breed: "border kolie",
        behaviour: Behaviour::Accepts,
    },
];

/// Returns what clients are told of the demo. `middle` is the middle of its region.
pub fn info(middle: Position) -> Demo {
    let home = middle.moved(Metres(-900.0), Metres(-1100.0));
    Demo {
        commander: COMMANDER.into(),
        handler: HANDLER.into(),
        password: PASSWORD.into(),
        home,
    }
}

/// Creates the people, and returns the handlers whose phones are to be simulated.
pub async fn populate(people: &PeopleState, middle: Position) -> Result<Vec<SimulatedHandler>> {
    let mut roster = DemoRoster {
        people,
        valid_until: (now() + CERTIFICATE_VALIDITY).date(),
        count: 0,
    };
    roster
        .add("Demo správce", ADMINISTRATOR, Role::Administrator, None)
        .await?;
    roster
        .add("Demo zdravotník", "zdravotnik", Role::Medic, None)
        .await?;
    roster
        .add("Demo velitel", COMMANDER, Role::Commander, None)
        .await?;
    let dog = Some(("Stopka", "český fousek"));
    roster
        .add("Demo psovod", HANDLER, Role::Handler, dog)
        .await?;

    let mut simulated = Vec::new();
    for (number, handler) in (1_u8..).zip(HANDLERS) {
        let login = format!("{HANDLER}{number}");
        let dog = Some((handler.dog, handler.breed));
        roster.add(handler.name, &login, Role::Handler, dog).await?;
        simulated.push(SimulatedHandler {
            login,
            home: home_of(number, middle),
            behaviour: handler.behaviour,
        });
    }
    Ok(simulated)
}

/// Returns the home of the handler with this number. The homes lie on a spiral around `middle`.
fn home_of(number: u8, middle: Position) -> Position {
    let distance_m = 2000.0 * 1.33_f64.powi(number.into());
    let (north, east) = (f64::from(number) * 2.4).sin_cos();
    middle.moved(Metres(east * distance_m), Metres(north * distance_m))
}

/// Creates the demo's people, and numbers their phones and certificates.
struct DemoRoster<'a> {
    people: &'a PeopleState,
    /// The date until which the certificates are valid.
    valid_until: Date,
    /// How many people have been added.
    count: u32,
}

impl DemoRoster<'_> {
    /// Creates one person. `dog` is the name and the breed of their dog, if they have one.
    async fn add(
        &mut self,
        name: &str,
        login: &str,
        role: Role,
        dog: Option<(&str, &str)>,
    ) -> Result<()> {
        self.count += 1;
        let certificate = Certificate {
            kind: CertificateKind::Area,
            number: format!("DEMO-{:02}", self.count),
            valid_until: self.valid_until,
        };
        let dog = dog.map(|(name, breed)| Dog {
            name: name.into(),
            breed: breed.into(),
            certificates: vec![certificate],
        });
        let details = PersonDetails {
            name: name.into(),
            login: login.into(),
            role,
            // No Czech number begins with a zero, so nobody can be rung by mistake.
            phone: format!("+420 000 000 0{:02}", self.count),
            retired: false,
            dogs: dog.into_iter().collect(),
            skills: Vec::new(),
        };

        let change = PersonChange {
            details,
            password: Some(PASSWORD.into()),
        };
        members::create(self.people, change).await?;
        Ok(())
    }
}
