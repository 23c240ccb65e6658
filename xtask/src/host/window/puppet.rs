//! A window with a mouse, keys and eyes that a test can work, as each system provides them.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::frame::Frame;
use crate::host::plugin::Pixels;

#[derive(Clone, Copy, Debug)]
pub enum Key {
    Space,
    Enter,
    Escape,
    Backspace,
    Up,
    Down,
    Left,
}

/// Places count from the window's top left corner.
pub trait Puppet: Frame {
    /// With no border, at the screen's corner.
    fn bare() -> Result<Self>;
    fn hide(&self) -> Result<()>;
    fn editor_size(&self) -> Result<Pixels>;
    fn point_at(&self, place: Pixels) -> Result<()>;
    fn set_button(&self, is_down: bool) -> Result<()>;
    fn press(&self, key: Key) -> Result<()>;
    fn type_text(&self, text: &str) -> Result<()>;
    fn take_key_presses(&self) -> Result<usize>;
    fn drag_files(
        &self,
        paths: &[PathBuf],
        to: Pixels,
        hovering: &mut dyn FnMut() -> bool,
    ) -> Result<()>;
    /// Drags from `from` to another window, and returns the files that arrive there.
    fn drag_out(&self, from: Pixels) -> Result<Vec<PathBuf>>;
    fn picture(&self) -> Result<Picture>;
    /// Between two corners, row by row.
    fn colours_in(&self, [[left, top], [right, bottom]]: [Pixels; 2]) -> Result<Vec<[u8; 3]>> {
        let picture = self.picture()?;
        let places = (top..bottom).flat_map(|y| (left..right).map(move |x| [x, y]));
        Ok(places.map(|place| picture.colour_at(place)).collect())
    }
}

pub struct Picture {
    pub size: Pixels,
    /// Blue, green, red and a spare byte for each pixel, in rows from the top.
    pub bytes: Vec<u8>,
}

impl Picture {
    pub fn colours(&self) -> impl Iterator<Item = [u8; 3]> {
        self.bytes.as_chunks().0.iter().map(|&[blue, green, red, _]| [red, green, blue])
    }

    pub fn colour_at(&self, [x, y]: Pixels) -> [u8; 3] {
        let pixel = self.bytes.as_chunks().0.get((y * self.size[0] + x) as usize);
        pixel.map_or([0; 3], |&[blue, green, red, _]| [red, green, blue])
    }

    /// Until the first frame there is nothing but black or white.
    pub fn is_blank(&self) -> bool {
        self.colours().all(|[red, _, blue]| red == blue)
    }

    pub fn write_png(&self, path: &Path) -> Result<()> {
        let mut encoder = png::Encoder::new(File::create(path)?, self.size[0], self.size[1]);
        encoder.set_color(png::ColorType::Rgb);
        let rgb: Vec<u8> = self.colours().flatten().collect();
        Ok(encoder.write_header()?.write_image_data(&rgb)?)
    }
}
