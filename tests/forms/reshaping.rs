//! The tools that split, merge and draw sectors. Each case goes on from the one before.

use stopa_domain::{Metres, Position, SectorState, Unit};
use stopa_protocol::{Sector, SectorChange};
use stopa_texts::{Language, text};

use super::planning::{czech, noted_sector, press, second_marks, sectors};
use super::{Case, Desk};

#[tokio::test(flavor = "multi_thread")]
async fn each_change_is_saved_once_and_undoes_no_other() {
    let desk = Desk::console("forms-reshaping").await;
    let mut sectors = sectors(&desk).await;
    desk.note("theirs", sectors.pop().unwrap().name);
    let mine = sectors.iter().find(|sector| sector.area_ha > 10.0).unwrap();
    desk.note("mine", &mine.name);
    desk.note("middle", mine.label_at);
    desk.note("count", sectors.len() + 1);
    desk.run(cases()).await;
}

pub fn cases() -> Vec<Case> {
    vec![
        unit(),
        split(),
        merge(),
        grid(),
        drawing(),
        line_task(),
        removing(),
    ]
}

/// Begins a case in which the second writer gives another sector this state, which must stand.
fn edit(
    name: &'static str,
    sample: SectorChange,
    theirs: SectorState,
    check: fn(&Desk, &[Sector]),
) -> Case {
    Case::new(name)
        .covers_edit(sample)
        .meanwhile(async move |desk| second_marks(desk, theirs).await)
        .check(async move |desk| {
            assert_eq!(noted_sector(desk, "theirs").await.state, theirs);
            check(desk, &sectors(desk).await);
        })
}

/// Clicks the places that lie so many metres east and north of the middle of the first sector.
async fn click_around(desk: &Desk, offsets: &[(f64, f64)]) {
    let middle: Position = desk.noted("middle");
    for &(east, north) in offsets {
        desk.click_map(middle.moved(Metres(east), Metres(north)))
            .await;
    }
}

async fn finish(desk: &Desk) {
    desk.double_press(&czech("finish")).await;
}

fn count_lines(sectors: &[Sector]) -> usize {
    sectors
        .iter()
        .filter(|sector| sector.line_task.is_some())
        .count()
}

fn unit() -> Case {
    let check = |_: &Desk, sectors: &[Sector]| {
        let units: Vec<_> = sectors.iter().filter_map(|sector| sector.unit).collect();
        assert_eq!(units, [Unit::Drone]);
    };
    let sample = SectorChange::SetUnit { unit: None };
    edit("a sector's unit", sample, SectorState::Risky, check)
        .bring_up(async |desk| {
            press(desk, &["theme-sectors"]).await;
            desk.press_in(".sector-list", &desk.noted::<String>("mine"))
                .await;
        })
        .act(async |desk| desk.choose("sector-unit", &czech("unit-drone")).await)
}

fn split() -> Case {
    let check = |desk: &Desk, sectors: &[Sector]| {
        assert_eq!(sectors.len(), desk.noted::<usize>("count") + 1);
    };
    let sample = SectorChange::Split {
        line: Vec::new(),
        follow_ways: false,
    };
    edit("splitting", sample, SectorState::InProgress, check)
        .in_file("map/tools.rs")
        .bring_up(async |desk| {
            press(desk, &["split-by-line"]).await;
            click_around(desk, &[(-25.0, 0.0), (25.0, 0.0)]).await;
        })
        .act(finish)
}

fn merge() -> Case {
    let check = |desk: &Desk, sectors: &[Sector]| {
        assert_eq!(sectors.len(), desk.noted::<usize>("count"));
    };
    edit("merging", SectorChange::Merge, SectorState::Risky, check)
        .bring_up(async |desk| {
            press(desk, &["select-several"]).await;
            for letter in ["a", "b"] {
                let part = desk.noted::<String>("mine") + letter;
                desk.press_in(".sector-list", &part).await;
            }
        })
        .act(async |desk| desk.double_press(&czech("merge")).await)
}

fn grid() -> Case {
    let cell = Metres(100.0);
    let check = |_: &Desk, sectors: &[Sector]| {
        let is_cell = |sector: &&Sector| (sector.area_ha - 1.0).abs() < 0.01;
        assert!(sectors.iter().filter(is_cell).count() > 1);
    };
    let sample = SectorChange::Grid { cell };
    edit(
        "splitting by a grid",
        sample,
        SectorState::InProgress,
        check,
    )
    .bring_up(async |desk| {
        press(desk, &["other-splits"]).await;
        desk.replace("cell", "100\t").await;
    })
    .act(async move |desk| {
        let size = Language::Czech.distance(cell);
        desk.double_press(&text!(Language::Czech, "split-by-grid", size = size))
            .await;
    })
}

fn drawing() -> Case {
    let check = |_: &Desk, sectors: &[Sector]| {
        let is_drawn = |sector: &&Sector| (sector.area_ha - 4.0).abs() < 0.4;
        assert_eq!(sectors.iter().filter(is_drawn).count(), 1);
    };
    let sample = SectorChange::Draw {
        outline: Vec::new(),
    };
    edit("drawing a sector", sample, SectorState::Risky, check)
        .bring_up(async |desk| {
            press(desk, &["draw-sector"]).await;
            let square = [
                (-100.0, -100.0),
                (100.0, -100.0),
                (100.0, 100.0),
                (-100.0, 100.0),
            ];
            click_around(desk, &square).await;
        })
        .act(finish)
}

fn line_task() -> Case {
    let check = |_: &Desk, sectors: &[Sector]| assert_eq!(count_lines(sectors), 1);
    let sample = SectorChange::LineTask {
        line: Vec::new(),
        follow_ways: false,
    };
    edit("a line task", sample, SectorState::InProgress, check)
        .in_file("map/tools.rs")
        .bring_up(async |desk| {
            press(desk, &["line-task-free"]).await;
            click_around(desk, &[(-100.0, 40.0), (100.0, 40.0)]).await;
        })
        .act(finish)
}

fn removing() -> Case {
    let check = |_: &Desk, sectors: &[Sector]| assert_eq!(count_lines(sectors), 0);
    edit(
        "removing a line task",
        SectorChange::Remove,
        SectorState::Risky,
        check,
    )
    .act(async |desk| desk.double_press(&czech("remove-line-task")).await)
}
