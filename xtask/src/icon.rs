//! The icon: a paw print.

const SIDE: u32 = 512;
const GREEN: [f32; 3] = [29.0, 91.0, 58.0];
/// Ellipses, as their centre and half axes in shares of the side: four toes, and three lobes of the
/// pad.
const PAW: [[f32; 4]; 7] = [
    [0.25, 0.46, 0.072, 0.095],
    [0.405, 0.30, 0.078, 0.11],
    [0.595, 0.30, 0.078, 0.11],
    [0.75, 0.46, 0.072, 0.095],
    [0.5, 0.61, 0.125, 0.135],
    [0.41, 0.70, 0.11, 0.092],
    [0.59, 0.70, 0.11, 0.092],
];

/// `is_bare` leaves the green ground out, as Android's status bar wants.
pub fn png(is_bare: bool) -> anyhow::Result<Vec<u8>> {
    let pixels = (0..SIDE * SIDE).flat_map(|index| {
        let [x, y] = [index % SIDE, index / SIDE].map(|pixel| (pixel as f32 + 0.5) / SIDE as f32);
        // From how far inside an edge the pixel lies to how much of it is covered.
        let covered = |depth: f32| (depth * SIDE as f32 + 0.5).clamp(0.0, 1.0);
        let depths = PAW.map(|[cx, cy, rx, ry]| (1.0 - ((x - cx) / rx).hypot((y - cy) / ry)) * rx);
        let white = covered(depths.into_iter().fold(f32::MIN, f32::max));
        let [past_x, past_y] = [x, y].map(|along| ((along - 0.5).abs() - 0.3).max(0.0));
        let [red, green, blue] = GREEN.map(|level| (level + (255.0 - level) * white) as u8);
        [
            red,
            green,
            blue,
            (if is_bare {
                white
            } else {
                covered(0.2 - past_x.hypot(past_y))
            } * 255.0) as u8,
        ]
    });
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, SIDE, SIDE);
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels.collect::<Vec<_>>())?;
    writer.finish()?;
    Ok(bytes)
}
