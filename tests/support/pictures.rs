//! Photos and QR codes.

/// The metadata in `photo`, which the server must strip.
pub const SECRET_OF_A_CAMERA: &str = "taken at home";

/// Returns a JPEG of noise that is large enough to travel in several pieces. It carries
/// `SECRET_OF_A_CAMERA` as a comment.
pub fn photo() -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut jpeg = std::io::Cursor::new(Vec::new());
    let picture = image::RgbImage::from_fn(480, 300, |x, y| {
        image::Rgb([(x / 2) as u8, random.u8(..), (y / 2) as u8])
    });
    picture
        .write_to(&mut jpeg, image::ImageFormat::Jpeg)
        .unwrap();
    let jpeg = jpeg.into_inner();
    let comment = [0xff, 0xfe, 0, SECRET_OF_A_CAMERA.len() as u8 + 2];
    [
        &jpeg[..2],
        &comment,
        SECRET_OF_A_CAMERA.as_bytes(),
        &jpeg[2..],
    ]
    .concat()
}

/// Returns the text of the first readable QR code in a picture.
pub fn qr_code_in(picture: &[u8]) -> String {
    let grey = image::load_from_memory(picture).unwrap().into_luma8();
    let pixel = |x: usize, y: usize| grey.get_pixel(x as u32, y as u32).0[0];
    let mut prepared = rqrr::PreparedImage::prepare_from_greyscale(
        grey.width() as usize,
        grey.height() as usize,
        pixel,
    );
    prepared
        .detect_grids()
        .iter()
        .find_map(|code| code.decode().ok())
        .expect("no QR code")
        .1
}
