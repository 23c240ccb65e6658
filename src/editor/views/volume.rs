//! The one volume for all that Keyglass plays.

use egui::{Pos2, Rect, Sense, Shape, Stroke, Vec2, remap_clamp, vec2};

use crate::audition::VOLUME_DB;
use crate::editor::canvas::Canvas;
use crate::editor::layout::{take_left, take_right};
use crate::editor::theme::{self, CAPTION};
use crate::editor::{Action, Scene};
use crate::sound::signed;

pub const WIDTH: f32 = 127.0;
/// A stray click on the slider must not be a blast, so only a drag goes further up than this.
const LARGEST_RISE_DB: i8 = 3;
const TOOLTIP: &str = "The volume of the files, notes and chords that Keyglass plays. \
    At 0 they are a little softer than your track.";

pub fn show(canvas: &mut Canvas, mut area: Rect, scene: &Scene) {
    let response = canvas.clickable(area, "Volume").interact(Sense::DRAG);
    let response = canvas.explain(response, TOOLTIP);
    let is_sounding = scene.playing.is_some() || scene.pressed.is_some();
    let colour = if is_sounding { theme::SIGNAL } else { theme::NEUTRAL };
    loudspeaker(canvas, take_left(&mut area, 12.0, 7.0).center(), colour);
    let number = take_right(&mut area, 36.0, 5.0);
    let words = format!("{} dB", signed(scene.volume_db.into()));
    canvas.text_left(number, &words, CAPTION);

    let (ends, range) =
        (area.left()..=area.right(), f32::from(*VOLUME_DB.start())..=f32::from(*VOLUME_DB.end()));
    let at =
        |db: i8| Pos2::new(remap_clamp(db.into(), range.clone(), ends.clone()), area.center().y);
    let track = Rect::from_center_size(area.center(), vec2(area.width(), 3.0));
    canvas.fill(track, 1.5, theme::HOVERED);
    canvas.fill(Rect::from_center_size(at(0), vec2(1.0, 11.0)), 0.0, theme::SELECTED);
    canvas.fill(track.with_max_x(at(scene.volume_db).x), 1.5, colour);
    let radius = if response.hovered() || response.dragged() { 5.0 } else { 4.0 };
    canvas.shape(Shape::circle_filled(at(scene.volume_db), radius, colour));

    let Some(pointer) = response.interact_pointer_pos() else { return };
    let x = (canvas.placement.inverse() * pointer).x;
    let under_pointer = remap_clamp(x, ends.clone(), range.clone()).round() as i8;
    let volume_db = if response.dragged() {
        let press = canvas.ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
        let id = response.id.with("at the press");
        if response.drag_started() {
            canvas.ui.data_mut(|data| data.insert_temp(id, scene.volume_db));
        }
        let before = canvas.ui.data(|data| data.get_temp(id)).unwrap_or(scene.volume_db);
        let moved = at(before).x + (pointer.x - press.x) / canvas.scale();
        remap_clamp(moved, ends, range).round() as i8
    } else if response.clicked() {
        under_pointer.min(scene.volume_db + LARGEST_RISE_DB)
    } else {
        return;
    };
    if volume_db != scene.volume_db {
        canvas.act(Action::SetVolume(volume_db));
    }
}

fn loudspeaker(canvas: &Canvas, centre: Pos2, colour: egui::Color32) {
    canvas.fill(Rect::from_center_size(centre - vec2(4.0, 0.0), vec2(4.0, 4.0)), 0.5, colour);
    let cone =
        [(-3.0, -2.0), (1.0, -5.0), (1.0, 5.0), (-3.0, 2.0)].map(|corner| centre + corner.into());
    canvas.shape(Shape::convex_polygon(cone.to_vec(), colour, Stroke::NONE));
    let wave = (-3..=3).map(|step| centre + 5.0 * Vec2::angled(0.25 * step as f32));
    canvas.shape(Shape::line(wave.collect(), Stroke::new(1.3, colour)));
}
