//! Tests of the readiness tables, as people write them.

use super::*;

fn prague() -> TimeZone {
    TimeZone::posix("CET-1CEST,M3.5.0,M10.5.0/3").unwrap()
}

fn records(rows: &str) -> ParsedRows {
    let text = format!(
        "Výjezdy 2026;\r\n\r\nPacient;Datum;Volání;Příjezd;Volný;Posádka;Šířka;Délka;Priorita;Druh\r\n{rows}"
    );
    parse(
        DataSet::Records,
        &encoding_rs::WINDOWS_1250.encode(&text).0,
        &prague(),
    )
    .unwrap()
}

#[test]
fn readiness_times_are_read_as_czech_excel_writes_them() {
    let rows = "a;;31. 12. 2026 23:55;0:07;01.01.2027 0:40:30;RZP;50,1;15,2;1;primární\r\n\
                a;31.12.2026;23:55:00;0,0083333;46388,03125;rlp;50,1;15,2;kritická;\r\n\
                ;;2026-10-25T02:50;2:05;3:00;Psovod;50,1;15,2;;převoz\r\n";
    let found = records(rows).unwrap().records;
    let minutes = |record: &Dispatch| {
        [record.arrival, record.free].map(|at| at.unwrap().since(record.call).as_secs() / 60)
    };
    assert_eq!(
        found.iter().map(minutes).collect::<Vec<_>>(),
        [[12, 45], [17, 50], [15, 70]]
    );
    assert_eq!(
        (found[0].call, found[1].call),
        (Timestamp(1_798_757_700_000), found[0].call)
    );
    let kinds: Vec<_> = found
        .iter()
        .map(|record| {
            (
                record.patient,
                record.has_physician,
                record.urgency,
                record.is_transfer,
            )
        })
        .collect();
    assert_eq!(
        kinds,
        [
            (4, false, Urgency::Critical, false),
            (4, true, Urgency::Critical, false),
            (6, false, Urgency::Urgent, true)
        ]
    );
}

#[test]
fn readiness_faults_are_told_by_row_and_column() {
    let rows = ";;včera;;;;50;15;;\n;;8:00;;;;50;15;;\n;;1.1.2026 8:00;7:59;;;50;15;;\n;;1.1.2026 8:00;;;;50;;;\n;;1.1.2026 8:00;;;;50;15;9;\n;;;;;;50;15;;\n";
    let faults: Vec<_> = records(rows)
        .unwrap_err()
        .into_iter()
        .map(|problem| format!("{} {} {:?}", problem.row, problem.column, problem.fault))
        .collect();
    assert_eq!(
        faults,
        [
            "4 Volání NotATime",
            "5 Volání NotATime",
            "6 Příjezd OutOfOrder",
            "7 Šířka NotAPosition",
            "8 Priorita NotAPriority",
            "9 Volání Missing"
        ]
    );
    let sites = parse(
        DataSet::Sites,
        b"Name,Coordinates,Least,Most\nA,50.1 15.1,2,1\nB,50.1 15.1,1.5,\n",
        &prague(),
    )
    .unwrap()
    .unwrap_err();
    assert_eq!(
        sites
            .iter()
            .map(|problem| problem.fault)
            .collect::<Vec<_>>(),
        [CellFault::OutOfOrder, CellFault::NotANumber]
    );
    let error = parse(DataSet::Demand, b"Name;Coordinates\nA;50 15\n", &prague()).unwrap_err();
    assert!(matches!(
        error,
        DataSetError::MissingColumn {
            english: "population",
            ..
        }
    ));
    assert!(error.to_string().contains("population"));
}

#[test]
fn readiness_crews_codes_and_ids_mean_what_their_writer_meant() {
    let rows = "1;;1.1.2026 8:00;;;RLP 1;50;15;;\n1;;2.1.2026 8:00;;;RV Trutnov;50;15;;\n1;;1.1.2026 8:20;;;RZP 2;50;15;;\n";
    let found: Vec<_> = records(rows)
        .unwrap()
        .records
        .iter()
        .map(|record| (record.patient, record.has_physician))
        .collect();
    assert_eq!(found, [(4, true), (5, true), (4, false)]);
    assert_eq!(
        records("1;;1.1.2026 8:00;;1.1.2027 9:00;;50;15;;\n").unwrap_err()[0].fault,
        CellFault::OutOfOrder
    );
    let demand = |cell: &str| {
        parse(
            DataSet::Demand,
            format!("Name;Coordinates;Population\nA;50 15;{cell}\n").as_bytes(),
            &prague(),
        )
        .unwrap()
    };
    assert_eq!(
        ["1 200", "0,125", "1,200", "1.200"]
            .map(|cell| demand(cell).ok().map(|data| data.demand[0].weight)),
        [Some(1200.0), Some(0.125), None, None]
    );
    assert_eq!(
        records(";;1.1.2026 8:00;;;;50;15;3,0;\n").unwrap().records[0].urgency,
        Urgency::LessUrgent
    );
    assert_eq!(
        diagnoses("i98 – J01, S").unwrap(),
        ["I98", "I99", "J00", "J01", "S"]
    );
    assert_eq!([diagnoses("I25-I20"), diagnoses("I-J")], [None, None]);
}
