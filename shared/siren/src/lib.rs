//! The alarm's sound, for both UIs and for the phones' notifications.

const SAMPLE_RATE_HZ: u32 = 22_050;
const LOWEST_PITCH_HZ: f64 = 900.0;
/// How far the pitch climbs in one rise.
const PITCH_RANGE_HZ: f64 = 1300.0;
const RISES_PER_SECOND: f64 = 2.0;
/// How much the sine is amplified before it is clipped, which makes it louder and harsher.
const OVERDRIVE: f64 = 2.5;
const PEAK_AMPLITUDE: f64 = 30_000.0;
const CHIME_PITCHES_HZ: [f64; 2] = [659.3, 880.0];
const CHIME_AMPLITUDE: f64 = 14_000.0;

/// Returns the alarm as a WAV file: a rising wail, in the range where small speakers are loudest.
pub fn wave(seconds: u32) -> Vec<u8> {
    wav_file(&samples(seconds))
}

/// Returns a soft chime as a WAV file: two fading notes, which nobody can take for the alarm.
pub fn chime() -> Vec<u8> {
    let mut data = Vec::new();
    for pitch_hz in CHIME_PITCHES_HZ {
        for index in 0..SAMPLE_RATE_HZ / 2 {
            let seconds = f64::from(index) / f64::from(SAMPLE_RATE_HZ);
            // A note that began at full strength would click.
            let loudness = (seconds * 200.0).min(1.0) * (-9.0 * seconds).exp();
            let tone = (std::f64::consts::TAU * pitch_hz * seconds).sin();
            let sample = (tone * loudness * CHIME_AMPLITUDE) as i16;
            data.extend(sample.to_le_bytes());
        }
    }
    wav_file(&data)
}

/// Returns three even beeps as a WAV file. They call for attention, and cannot be taken for the alarm.
pub fn beeps() -> Vec<u8> {
    const PITCH_HZ: f64 = 880.0;
    const BEEP_SAMPLES: u32 = SAMPLE_RATE_HZ / 5;
    let mut data = Vec::new();
    for index in 0..5 * BEEP_SAMPLES {
        let is_pause = index / BEEP_SAMPLES % 2 == 1;
        let phase = std::f64::consts::TAU * PITCH_HZ * f64::from(index) / f64::from(SAMPLE_RATE_HZ);
        let level = if is_pause { 0.0 } else { phase.sin() };
        data.extend(((level * PEAK_AMPLITUDE) as i16).to_le_bytes());
    }
    wav_file(&data)
}

/// Returns the wail as 16-bit little-endian samples.
fn samples(seconds: u32) -> Vec<u8> {
    let sample_rate = f64::from(SAMPLE_RATE_HZ);
    let mut phase = 0.0_f64;
    let mut data = Vec::new();
    for index in 0..seconds * SAMPLE_RATE_HZ {
        let rise = (f64::from(index) / sample_rate * RISES_PER_SECOND).fract();
        let pitch_hz = LOWEST_PITCH_HZ + PITCH_RANGE_HZ * rise;
        phase += std::f64::consts::TAU * pitch_hz / sample_rate;

        let clipped = (OVERDRIVE * phase.sin()).clamp(-1.0, 1.0);
        let sample = (clipped * PEAK_AMPLITUDE) as i16;
        data.extend(sample.to_le_bytes());
    }
    data
}

/// Puts a WAV header in front of one channel of 16-bit samples.
fn wav_file(data: &[u8]) -> Vec<u8> {
    let size = data.len() as u32;
    let mut file: Vec<u8> = Vec::new();
    file.extend(b"RIFF");
    file.extend((36 + size).to_le_bytes()); // The bytes that follow.
    file.extend(b"WAVE");

    file.extend(b"fmt ");
    file.extend(16_u32.to_le_bytes()); // The bytes of this chunk.
    file.extend(1_u16.to_le_bytes()); // PCM.
    file.extend(1_u16.to_le_bytes()); // Channels.
    file.extend(SAMPLE_RATE_HZ.to_le_bytes());
    file.extend((2 * SAMPLE_RATE_HZ).to_le_bytes()); // Bytes a second.
    file.extend(2_u16.to_le_bytes()); // Bytes a sample.
    file.extend(16_u16.to_le_bytes()); // Bits a sample.

    file.extend(b"data");
    file.extend(size.to_le_bytes());
    file.extend_from_slice(data);
    file
}
