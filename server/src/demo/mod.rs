//! The demo's made-up unit. These are the only accounts anywhere whose password is known.

mod phones;

use stopa_domain::{Certificate, CertificateKind, Dog, Metres, Position, Role};
use stopa_protocol::{Demo, PersonChange, PersonDetails};

pub use self::phones::start as start_phones;
use crate::base::clock::now;
use crate::base::error::Result;
use crate::demo::phones::{Simulated, Temper};
use crate::people::{PeopleState, members};

pub const ADMINISTRATOR: &str = "admin";
pub const COMMANDER: &str = "commander";
pub const HANDLER: &str = "handler";
pub const PASSWORD: &str = "stopa-demo";
/// Name, dog, breed and behaviour, the nearest first.
const HANDLERS: [(&str, &str, &str, Temper); 12] = [
    (
        "Alena Stopařová",
        "Bára",
        "border kolie",
        Temper::CutsCorners,
    ),
    ("Bohumil Větřil", "Argo", "německý ovčák", Temper::Accepts),
    ("Cecílie Lesní", "Cira", "belgický ovčák", Temper::Accepts),
    (
        "David Pěšina",
        "Dag",
        "labradorský retrívr",
        Temper::Declines,
    ),
    ("Eva Roklová", "Enya", "australský ovčák", Temper::Accepts),
    ("Filip Hledal", "Falco", "hovawart", Temper::NeverAnswers),
    ("Gabriela Mýtná", "Gina", "chodský pes", Temper::Accepts),
    ("Hynek Remízek", "Hektor", "velký knírač", Temper::Accepts),
    (
        "Ivana Paseková",
        "Ira",
        "zlatý retrívr",
        Temper::IsUnavailable,
    ),
    ("Jakub Úvoz", "Jerry", "beauceron", Temper::Accepts),
    ("Klára Strážná", "Kira", "německý ovčák", Temper::Declines),
    ("Lukáš Hřeben", "Lord", "border kolie", Temper::Accepts),
];

pub fn info(middle: Position) -> Demo {
    let home = middle.moved(Metres(-900.0), Metres(-1100.0));
    Demo {
        commander: COMMANDER.into(),
        handler: HANDLER.into(),
        password: PASSWORD.into(),
        home,
    }
}

/// Creates the people, and returns those whose phones are simulated.
pub async fn populate(people: &PeopleState, middle: Position) -> Result<Vec<Simulated>> {
    let valid_until = (now() + std::time::Duration::from_secs(500 * 24 * 3600)).date();
    let mut count = 0;
    let mut add = async |name: &str, login: &str, role, dog: Option<(&str, &str)>| {
        count += 1;
        let certificate = Certificate {
            kind: CertificateKind::Area,
            number: format!("DEMO-{count:02}"),
            valid_until,
        };
        let dogs = dog.map(|(name, breed)| Dog {
            name: name.into(),
            breed: breed.into(),
            certificates: vec![certificate],
        });
        // No Czech number begins with a zero, so nobody can be rung by mistake.
        let phone = format!("+420 000 000 0{count:02}");
        let dogs = dogs.into_iter().collect();
        let details = PersonDetails {
            name: name.into(),
            login: login.into(),
            role,
            phone,
            retired: false,
            dogs,
        };
        members::create(
            people,
            PersonChange {
                details,
                password: Some(PASSWORD.into()),
            },
        )
        .await
    };
    add("Demo správce", ADMINISTRATOR, Role::Administrator, None).await?;
    add("Demo zdravotník", "zdravotnik", Role::Medic, None).await?;
    add("Demo velitel", COMMANDER, Role::Commander, None).await?;
    add(
        "Demo psovod",
        HANDLER,
        Role::Handler,
        Some(("Stopka", "český fousek")),
    )
    .await?;
    let mut simulated = Vec::new();
    for (index, (name, dog, breed, temper)) in (1_u8..).zip(HANDLERS) {
        let login = format!("{HANDLER}{index}");
        add(name, &login, Role::Handler, Some((dog, breed))).await?;
        let distance = 2000.0 * 1.33_f64.powi(index.into());
        let (north, east) = (f64::from(index) * 2.4).sin_cos();
        simulated.push(Simulated {
            login,
            home: middle.moved(Metres(east * distance), Metres(north * distance)),
            temper,
        });
    }
    Ok(simulated)
}
