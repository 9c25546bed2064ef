//! The alarm's sound, for both UIs and for the phones' notifications.

const SAMPLE_RATE: u32 = 22_050;

/// A rising wail, in the range where small speakers are loudest, as a WAV file.
pub fn wave(seconds: u32) -> Vec<u8> {
    let mut phase = 0.0_f64;
    let samples = (0..seconds * SAMPLE_RATE).flat_map(|index| {
        let rise = (f64::from(index) / f64::from(SAMPLE_RATE) * 2.0).fract();
        phase += std::f64::consts::TAU * (900.0 + 1300.0 * rise) / f64::from(SAMPLE_RATE);
        // Clipping the sine makes it louder and harsher.
        (((2.5 * phase.sin()).clamp(-1.0, 1.0) * 30_000.0) as i16).to_le_bytes()
    });
    let data: Vec<u8> = samples.collect();
    let word = u32::to_le_bytes;
    let size = data.len() as u32;
    let one_channel_of_pcm = [1, 0, 1, 0];
    let two_bytes_a_sample = [2, 0, 16, 0];
    let format = [
        *b"fmt ",
        word(16),
        one_channel_of_pcm,
        word(SAMPLE_RATE),
        word(2 * SAMPLE_RATE),
        two_bytes_a_sample,
    ];
    [
        [*b"RIFF", word(36 + size), *b"WAVE"].concat(),
        format.concat(),
        [*b"data", word(size)].concat(),
        data,
    ]
    .concat()
}
