//! The demo's made-up unit. These are the only accounts anywhere whose password is known.

pub mod night;
mod phones;

use std::time::Duration;

use stopa_domain::{Certificate, CertificateKind, Date, Dog, Metres, Position, Role};
use stopa_protocol::{DRONE_PILOT, Demo, PersonChange, PersonDetails};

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
/// The login of the simulated handler who has a trailing dog.
const TRAILING_HANDLER: &str = "trailing";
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
        valid_until: (now() + CERTIFICATE_VALIDITY).date(),
        count: 0,
    };
    let staff = [
        ("Demo správce", ADMINISTRATOR, Role::Administrator),
        ("Demo zdravotník", "zdravotnik", Role::Medic),
        ("Demo velitel", COMMANDER, Role::Commander),
    ];
    for (name, login, role) in staff {
        create(people, roster.person(name, login, role)).await?;
    }
    let user = roster.handler(
        "Demo psovod",
        HANDLER,
        ("Stopka", "český fousek"),
        CertificateKind::Area,
    );
    create(people, user).await?;

    let mut members = Vec::new();
    for (number, handler) in (1_u8..).zip(HANDLERS) {
        let login = format!("{HANDLER}{number}");
        let dog = (handler.dog, handler.breed);
        let details = roster.handler(handler.name, &login, dog, CertificateKind::Area);
        members.push((details, home_of(number, middle), handler.behaviour));
    }
    let bloodhound = ("Máša", "bloodhound");
    let trailing = roster.handler(
        "Marta Pachová",
        TRAILING_HANDLER,
        bloodhound,
        CertificateKind::Trailing,
    );
    let pilot = PersonDetails {
        skills: vec![DRONE_PILOT.into()],
        ..roster.person("Norbert Vrtule", "pilot", Role::Handler)
    };
    for (details, north) in [(trailing, 7000.0), (pilot, -9000.0)] {
        let home = middle.moved(Metres(0.0), Metres(north));
        members.push((details, home, Behaviour::Accepts));
    }

    let mut simulated = Vec::new();
    for (details, home, behaviour) in members {
        let login = details.login.clone();
        create(people, details).await?;
        simulated.push(SimulatedHandler {
            login,
            home,
            behaviour,
        });
    }
    Ok(simulated)
}

async fn create(people: &PeopleState, details: PersonDetails) -> Result<()> {
    let password = Some(PASSWORD.into());
    let change = PersonChange { details, password };
    members::create(people, change).await.map(drop)
}

/// Returns the home of the handler with this number. The homes lie on a spiral around `middle`.
fn home_of(number: u8, middle: Position) -> Position {
    let distance_m = 2000.0 * 1.33_f64.powi(number.into());
    let (north, east) = (f64::from(number) * 2.4).sin_cos();
    middle.moved(Metres(east * distance_m), Metres(north * distance_m))
}

/// Describes the demo's people, and numbers their phones and certificates.
struct DemoRoster {
    /// The date until which the certificates are valid.
    valid_until: Date,
    /// How many people have been described.
    count: u32,
}

impl DemoRoster {
    /// Describes someone who has no dog.
    fn person(&mut self, name: &str, login: &str, role: Role) -> PersonDetails {
        self.count += 1;
        PersonDetails {
            name: name.into(),
            login: login.into(),
            role,
            // No Czech number begins with a zero, so nobody can be rung by mistake.
            phone: format!("+420 000 000 0{:02}", self.count),
            retired: false,
            dogs: Vec::new(),
            skills: Vec::new(),
        }
    }

    /// Describes a handler, whose dog has this name and breed, and a certificate of this kind.
    fn handler(
        &mut self,
        name: &str,
        login: &str,
        (dog, breed): (&str, &str),
        kind: CertificateKind,
    ) -> PersonDetails {
        let mut details = self.person(name, login, Role::Handler);
        let certificate = Certificate {
            kind,
            number: format!("DEMO-{:02}", self.count),
            valid_until: self.valid_until,
        };
        details.dogs.push(Dog {
            name: dog.into(),
            breed: breed.into(),
            certificates: vec![certificate],
        });
        details
    }
}
