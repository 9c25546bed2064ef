//! What a browser's map shows, and the mouse on it.

use fantoccini::actions::{InputSource, MOUSE_BUTTON_LEFT, MouseActions, PointerAction};
use stopa_domain::Position;

use super::browser::Browser;
use super::variants::saves_variants;

pub const MAP: &str = "document.querySelector('.map')?.map";

/// Keeps each map from painting until `window.paintsMaps` is set. With no graphics card, painting
/// takes both cores. Loading, the layout of features and the queries of what is where all go on.
/// A map that is made while `window.blanksMaps` is set loads nothing.
pub const PAINT_ON_DEMAND: &str = "
    Object.defineProperty(HTMLDivElement.prototype, 'map', {
        get() {
            return this.latestMap;
        },
        set(map) {
            this.latestMap = map;
            if (window.blanksMaps) map.setStyle(null);
            const paint = map.painter.render.bind(map.painter);
            map.painter.render = (...frame) => {
                // A picture's source counts as loaded only once it has been painted.
                const isPictureNew = ({ type, tiles }) => type == 'image' && Object.values(tiles).some(tile => tile.state != 'loaded');
                const sources = Object.values(map.style.tileManagers).map(manager => manager.getSource());
                if (window.paintsMaps || sources.some(isPictureNew)) paint(...frame);
            };
        },
    })";

/// Whether every map is to be painted, for someone who will look at the screenshots. A run that
/// saves variants paints just the frames that it saves.
pub fn paints_all_maps() -> bool {
    std::env::var_os("STOPA_TEST_PAINT").is_some() && !saves_variants()
}

impl Browser {
    /// Has the map painted from now on, or no longer. It is for a test that depends on the pixels.
    pub async fn paint_map(&self, is_on: bool) {
        let script = format!("void (window.paintsMaps = {is_on}, {MAP}.redraw())");
        self.evaluate(&script).await;
    }

    pub async fn map_is_drawn(&self) {
        self.holds(&format!(
            "{MAP}?.loaded() && {MAP}.areTilesLoaded() && !{MAP}.isMoving()"
        ))
        .await;
    }

    /// Waits until the map shows a feature of `layer` for which the JavaScript `test` of `f` holds.
    pub async fn draws(&self, layer: &str, test: &str) {
        let features = format!("{MAP}?.loaded() && {MAP}.queryRenderedFeatures()");
        self.holds(&format!(
            "({features} || []).some(f => f.layer.id.startsWith('{layer}') && ({test}))"
        ))
        .await;
    }

    /// Waits until the map shows a trail at `position`.
    pub async fn draws_trail_at(&self, position: Position) {
        let pixel = format!("{MAP}.project([{}, {}])", position.lon(), position.lat());
        self.holds(&format!(
            "{MAP}?.loaded() && {MAP}.queryRenderedFeatures({pixel}, {{ layers: ['trails'] }}).length"
        ))
        .await;
    }

    async fn move_to(&self, position: Position) -> PointerAction {
        self.map_is_drawn().await;
        let place = format!("{MAP}.project([{}, {}])", position.lon(), position.lat());
        let frame = format!("{MAP}.getCanvas().getBoundingClientRect()");
        let pixel = self
            .evaluate(&format!("[{place}.x + {frame}.x, {place}.y + {frame}.y]"))
            .await;
        let [x, y] = [0, 1].map(|axis| pixel[axis].as_f64().unwrap().round());
        PointerAction::MoveTo {
            duration: None,
            x,
            y,
        }
    }

    pub async fn drag_on_map(&self, from: Position, to: Position) {
        let mouse = MouseActions::new("mouse".into())
            .then(self.move_to(from).await)
            .then(PointerAction::Down {
                button: MOUSE_BUTTON_LEFT,
            });
        let mouse = mouse.then(self.move_to(to).await).then(PointerAction::Up {
            button: MOUSE_BUTTON_LEFT,
        });
        self.client.perform_actions(mouse).await.unwrap();
    }

    pub async fn click_map(&self, position: Position) {
        self.drag_on_map(position, position).await;
    }

    pub async fn double_click_map(&self, position: Position) {
        let click = |mouse: MouseActions| {
            mouse
                .then(PointerAction::Down {
                    button: MOUSE_BUTTON_LEFT,
                })
                .then(PointerAction::Up {
                    button: MOUSE_BUTTON_LEFT,
                })
        };
        self.client
            .perform_actions(click(click(
                MouseActions::new("mouse".into()).then(self.move_to(position).await),
            )))
            .await
            .unwrap();
    }
}
