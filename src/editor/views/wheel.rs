//! The Camelot wheel: major keys outside, minor inside, and 12 at the top.

use std::f32::consts::TAU;

use egui::{
    Align2, Color32, Id, Mesh, Popup, PopupCloseBehavior, Pos2, Rect, Response, SetOpenCommand,
    Shape, Stroke, Vec2, vec2,
};

use crate::analysis::Verdict;
use crate::editor::canvas::Canvas;
use crate::editor::controls::{item, menu};
use crate::editor::theme::{self, CAPTION, Type, VALUE};
use crate::editor::{Action, Scene, wording};
use crate::theory::{Key, Mode};

const HUB: f32 = 51.0;
const BETWEEN_RINGS: f32 = 91.0;
const RIM: f32 = 127.0;
/// What it needs at its usual size.
const ROOM: f32 = 268.0;
const GAP: f32 = 2.5;
const ARC_STEPS: u32 = 8;
const MENU_SIZE: Vec2 = vec2(176.0, 56.0);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    Detected,
    Mixes,
    Other,
}

fn role(key: Key, detected: Option<Key>) -> Role {
    match detected {
        Some(detected) if detected == key => Role::Detected,
        Some(detected) if detected.mixes_with(key) => Role::Mixes,
        _ => Role::Other,
    }
}

fn radii(key: Key) -> (f32, f32) {
    if key.mode == Mode::Minor { (HUB, BETWEEN_RINGS) } else { (BETWEEN_RINGS, RIM) }
}

/// From the wheel's centre, at `hours` past the middle of the key's segment.
fn offset(key: Key, radius: f32, hours: f32) -> Vec2 {
    let (sine, cosine) = ((f32::from(key.camelot().number()) + hours) * TAU / 12.0).sin_cos();
    radius * vec2(sine, -cosine)
}

fn middle(key: Key) -> Vec2 {
    let (inner, outer) = radii(key);
    offset(key, (inner + outer) / 2.0, 0.0)
}

fn key_at(place: Vec2) -> Option<Key> {
    let in_ring = |key: &Key| (radii(*key).0..radii(*key).1).contains(&place.length());
    let distance = |key: &Key| (middle(*key) - place).length();
    Key::all().filter(in_ring).min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

pub fn show(canvas: &mut Canvas, place: Rect, scene: &Scene) {
    let factor = (place.size().min_elem() / ROOM).max(1.0);
    canvas.enlarged(place.center(), factor, |canvas| rings(canvas, place.center(), scene));
    if scene.project_key.is_some() {
        diamond(canvas, place.left_bottom() + vec2(17.0, -15.0));
        let legend = place.left_bottom() + vec2(26.0, -15.0);
        canvas.text(legend, Align2::LEFT_CENTER, "Project", CAPTION);
    }
}

fn rings(canvas: &mut Canvas, centre: Pos2, scene: &Scene) {
    let response =
        canvas.clickable(Rect::from_center_size(centre, Vec2::splat(2.0 * RIM)), "Camelot wheel");
    let pointer = response.hover_pos().or(response.interact_pointer_pos());
    let pointed = pointer.and_then(|at| key_at(canvas.placement.inverse() * at - centre));
    let detected = scene.reading().verdict.key();
    for key in Key::all() {
        segment(canvas, centre, key, role(key, detected), pointed == Some(key), scene);
    }
    hub(canvas, centre, detected, pointed, scene);
    if let Some(project) = scene.project_key {
        diamond(canvas, centre + offset(project, radii(project).1 - 2.0, 0.3));
    }
    ask_what_is_meant(canvas, &response, pointed, scene);
}

/// With an answer on show, a click may be about that sound or about the project.
fn ask_what_is_meant(canvas: &mut Canvas, wheel: &Response, pointed: Option<Key>, scene: &Scene) {
    let for_project = |key| Action::SetProjectKey((scene.project_key != Some(key)).then_some(key));
    let (id, clicked) = (Id::unique("key on the wheel"), pointed.filter(|_| wheel.clicked()));
    if !scene.sound().heard.verdict.is_answer() {
        if let Some(key) = clicked {
            canvas.act(for_project(key));
        }
        return;
    }
    if let Some(key) = clicked {
        canvas.ui.data_mut(|data| data.insert_temp(id, key));
    }
    let Some(key) = canvas.ui.data(|data| data.get_temp::<Key>(id)) else { return };
    let opening = clicked.map(|_| SetOpenCommand::Bool(true));
    let popup = Popup::menu(wheel).open_memory(opening).at_pointer_fixed();
    // The click that opens it must not close it.
    let closing = if clicked.is_some() {
        PopupCloseBehavior::IgnoreClicks
    } else {
        PopupCloseBehavior::CloseOnClick
    };
    menu(canvas, popup.close_behavior(closing), MENU_SIZE, |canvas| {
        let name = wording::key_name(key, scene.notation);
        let project = match scene.project_key == Some(key) {
            true => "My project has no key yet".to_owned(),
            false => format!("My project is in {name}"),
        };
        let sound = (format!("This sound is in {name}"), Action::Choose(Some(Verdict::Key(key))));
        let mut chosen = None;
        for ((words, action), top) in
            [sound, (project, for_project(key))].into_iter().zip([0.0, 30.0])
        {
            let line = Rect::from_min_size([0.0, top].into(), vec2(MENU_SIZE.x, 26.0));
            chosen = chosen.or(item(canvas, line, &words, &words, false).then_some(action));
        }
        chosen
    });
}

fn segment(canvas: &Canvas, centre: Pos2, key: Key, role: Role, pointed: bool, scene: &Scene) {
    let colour = theme::key_colour(key);
    let (fill, edge, code_colour, name_colour) = match role {
        Role::Detected => (colour, Some(colour), theme::INK, theme::INK),
        Role::Mixes => (theme::tint(colour, 0.36), Some(colour), theme::TEXT, theme::TEXT),
        Role::Other if pointed => (theme::tint(colour, 0.36), None, theme::TEXT, theme::TEXT),
        // With an answer on show, these step back.
        Role::Other if scene.reading().verdict.is_answer() => {
            (theme::tint(colour, 0.08), None, theme::QUIET_TEXT, theme::QUIET_TEXT)
        }
        Role::Other => (theme::tint(colour, 0.14), None, colour, theme::QUIET_TEXT),
    };
    let arc = |radius: f32| {
        let reach_hours = 0.5 - GAP / 2.0 / radius * 12.0 / TAU;
        let hours = move |step: u32| reach_hours * (2.0 * step as f32 / ARC_STEPS as f32 - 1.0);
        (0..=ARC_STEPS).map(move |step| centre + offset(key, radius, hours(step)))
    };
    let (inner, outer) = (radii(key).0 + GAP / 2.0, radii(key).1 - GAP / 2.0);
    canvas.shape(band(arc(inner).zip(arc(outer)), fill));
    // A mesh has jagged edges, which a stroke covers.
    let stroke = edge.map_or(Stroke::new(1.0, fill), |edge| Stroke::new(1.6, edge));
    canvas.shape(Shape::closed_line(arc(outer).chain(arc(inner).rev()).collect(), stroke));

    let (at, code) = (centre + middle(key), wording::code(key, scene.notation));
    let style = if role == Role::Other { Type::regular(11.0) } else { Type::bold(11.5) };
    canvas.text(at - vec2(0.0, 6.0), Align2::CENTER_CENTER, &code, style.coloured(code_colour));
    let name = wording::short_name(key);
    let style = Type::regular(10.0).coloured(name_colour);
    canvas.text(at + vec2(0.0, 6.5), Align2::CENTER_CENTER, &name, style);
}

/// The area between two lines, which is not convex.
fn band(edges: impl Iterator<Item = (Pos2, Pos2)>, fill: Color32) -> Mesh {
    let mut mesh = Mesh::default();
    for (inner, outer) in edges {
        mesh.colored_vertex(inner, fill);
        mesh.colored_vertex(outer, fill);
    }
    for last in 2..mesh.vertices.len() as u32 {
        mesh.add_triangle(last - 2, last - 1, last);
    }
    mesh
}

fn hub(canvas: &Canvas, centre: Pos2, detected: Option<Key>, pointed: Option<Key>, scene: &Scene) {
    let line = |y: f32, text: &str, style| {
        canvas.text(centre + vec2(0.0, y), Align2::CENTER_CENTER, text, style)
    };
    if pointed.is_some() && !scene.sound().heard.verdict.is_answer() {
        line(-7.0, "Click to set your", CAPTION);
        line(7.0, "project's key", CAPTION);
        return;
    }
    let Some(key) = detected else {
        line(-7.0, "Keys that mix", CAPTION);
        line(7.0, "light up here", CAPTION);
        return;
    };
    let [down, up, relative] = key.neighbours().map(|key| wording::code(key, scene.notation));
    line(-18.0, "Mixes with", CAPTION);
    line(0.0, &format!("{down}   {up}"), VALUE);
    line(17.0, &relative, VALUE);
}

fn diamond(canvas: &Canvas, centre: Pos2) {
    let corners = [Vec2::UP, Vec2::RIGHT, Vec2::DOWN, Vec2::LEFT].map(|way| centre + 6.0 * way);
    canvas.shape(Shape::convex_polygon(
        corners.to_vec(),
        theme::TEXT,
        Stroke::new(1.5, theme::CARD),
    ));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_segment_answers_to_its_own_key_and_the_hub_to_none() {
        for key in Key::all() {
            for hours in [-0.45, 0.0, 0.45] {
                assert_eq!(key_at(offset(key, radii(key).0 + 1.0, hours)), Some(key));
            }
        }
        assert_eq!(key_at(vec2(0.0, -110.0)), "12B".parse().ok());
        assert_eq!(key_at(vec2(5.0, 5.0)), None);
    }

    #[test]
    fn one_step_either_way_and_the_relative_are_marked() {
        let marked = Key::all().filter(|&key| role(key, "12A".parse().ok()) == Role::Mixes);
        let codes: Vec<_> = marked.map(|key| key.camelot().to_string()).collect();
        assert_eq!(codes, ["12B", "11A", "1A"]);
    }
}
