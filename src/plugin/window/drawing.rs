//! One frame of the open editor.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use keyboard_types::NamedKey;
use nice_plug::context::gui::GuiContext;
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{Frame, KeyCapture, NiceEguiApp};
use raw_window_handle::{HasDisplayHandle, HasWindowHandle};

use super::shared::Shared;
use super::systems::Native;
use super::systems::system::System;
use crate::editor::{self, Action, Keys, Scene};
use crate::plugin::workarounds::window::grip;
use crate::plugin::workarounds::window::lost_button::LostButton;

/// The time between frames while anything sounds. The meter's fall outlasts a gap, so these frames
/// also show the last answer in a host that has gone to sleep.
const FRAME_STEP: Duration = Duration::from_millis(125);
/// For a sort, or for a row's file. This may be the host's own thread, so slower ones show in a later frame.
const LONGEST_WAIT: Duration = Duration::from_millis(30);
const WAVEFORM_POINTS: u32 = 236;
const HIDDEN_STEP: Duration = Duration::from_secs(1);
/// A driver may learn of a new size late, and paint a frame askew. An idle editor would leave it so.
const REDRAW_AFTER_RESIZE: Duration = Duration::from_millis(300);

pub struct Drawing {
    shared: Arc<Shared>,
    has_failed: bool,
    resized_at: Instant,
    lost_button: LostButton,
}

impl Drawing {
    pub fn new(shared: Arc<Shared>) -> Self {
        Self {
            shared,
            has_failed: false,
            resized_at: Instant::now(),
            lost_button: LostButton::default(),
        }
    }
}

/// On Windows and macOS a frame runs inside the system's own call, where a panic aborts the host.
fn draw_guarded(ui: &mut egui::Ui, has_failed: &mut bool, draw: impl FnOnce(&mut egui::Ui)) {
    *has_failed = *has_failed || catch_unwind(AssertUnwindSafe(|| draw(ui))).is_err();
    if *has_failed {
        let _ = catch_unwind(AssertUnwindSafe(|| editor::show_fault(ui)));
    }
}

fn draw(shared: &Shared, ui: &mut egui::Ui) {
    let is_hidden = shared.native.lock().as_ref().is_some_and(|native| !native.is_visible());
    let (instance, file_hovers) = (&shared.instance, shared.pass_on_news());
    if instance.app.lock().is_making_a_file() {
        shared.drag_what_is_ready();
    }
    if ui.ctx().current_pass_index() > 0 {
        wait_for_the_list(shared);
    }
    let mut app = instance.app.lock();
    app.tick(instance.pending_edits.settings(), Instant::now());
    app.set_visible(!is_hidden);
    let scene = Scene { file_hovers, ..app.scene() };
    drop(app);
    let (actions, dragged_to) = grip::around(ui, |ui| editor::show(ui, &scene));
    if let Some(size) = dragged_to {
        shared.sizing.lock().drag_to(size);
        shared.host.wake();
    }
    if scene.listing.is_some() && actions.iter().any(Action::changes_the_list) {
        // egui then lays the frame out again, and the old list is never painted.
        ui.ctx().request_discard("the list has changed");
    }
    for action in actions {
        let request = instance.app.lock().apply(action, Instant::now());
        if let Some(request) = request {
            shared.carry_out(request);
        }
        ui.ctx().request_repaint();
    }
    if instance.app.lock().is_about_to_answer(Instant::now()) {
        ui.ctx().request_repaint();
    }
    let is_animating =
        instance.app.lock().is_animating() || ui.input(|input| input.pointer.primary_down());
    if instance.signals.set_animating(is_animating) || is_animating {
        let playing_time = instance.app.lock().playing_time();
        let step = if is_hidden { HIDDEN_STEP } else { step_for(playing_time) };
        ui.ctx().request_repaint_after(until_next(step, ui.input(|input| input.time)));
    }
}

fn wait_for_the_list(shared: &Shared) {
    let (instance, start) = (&shared.instance, Instant::now());
    let is_waiting = || {
        let mut app = instance.app.lock();
        app.tick(instance.pending_edits.settings(), Instant::now());
        app.is_about_to_answer(Instant::now())
    };
    while is_waiting() && start.elapsed() < LONGEST_WAIT {
        std::thread::sleep(Duration::from_millis(1));
    }
}

/// A playhead moves by a point at most with each frame, up to 64 frames a second. The steps are
/// halves of each other, so that their frames merge.
fn step_for(playing_time: Option<Duration>) -> Duration {
    let point = playing_time.map_or(FRAME_STEP, |time| time / WAVEFORM_POINTS);
    let mut steps = [1, 2, 4].map(|parts| FRAME_STEP / parts).into_iter();
    steps.find(|&step| step <= point).unwrap_or(FRAME_STEP / 8)
}

/// baseview keeps a timer for each request, so every stray frame would start a train of its own.
/// Frames that fall due at the same moments merge. One that comes a little early counts as on time.
fn until_next(step: Duration, now_s: f64) -> Duration {
    let steps = now_s / step.as_secs_f64();
    step.mul_f64((steps + 0.3).ceil() - steps)
}

fn scale(shared: &Shared, baseviews: f64) -> f64 {
    shared.native.lock().as_ref().and_then(Native::scale).unwrap_or(baseviews)
}

fn keep_size(shared: &Shared, context: &egui::Context, size: WindowSize) {
    let scale = scale(shared, size.scale_factor);
    context.set_zoom_factor((scale / size.scale_factor) as f32);
    let must_ask = shared.sizing.lock().frame(size.physical, scale, Instant::now());
    if must_ask {
        shared.host.wake();
    }
}

impl NiceEguiApp for Drawing {
    fn build(
        &mut self,
        context: egui::Context,
        _: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        let shared = &self.shared;
        let build = || {
            shared.threads.watch_this_thread();
            editor::install_theme(&context);
            frame.set_clear_color(editor::BACKGROUND.into());
            frame.set_key_capture(KeyCapture::IgnoreAll);
            shared.instance.app.lock().window_opened(Instant::now());
            shared.drops.set_hovered(false);
            let window = frame.baseview_window();
            let platform = window.platform_handle();
            let handles = window.window_handle().ok().zip(platform.display_handle().ok());
            *shared.native.lock() = handles.and_then(|(window, display)| {
                Native::attach(window.as_raw(), display.as_raw(), shared.drops.clone())
            });
            let scale = scale(shared, window.scale_factor());
            shared.sizing.lock().set_scale(scale);
        };
        self.has_failed = catch_unwind(AssertUnwindSafe(build)).is_err();
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        let shared = &self.shared;
        draw_guarded(ui, &mut self.has_failed, |ui| {
            keep_size(shared, ui.ctx(), frame.baseview_window().size());
            let is_held = || shared.native.lock().as_ref().is_none_or(Native::holds_the_button);
            self.lost_button.watch(ui.ctx(), is_held);
            draw(shared, ui);
        });
        if self.resized_at.elapsed() < REDRAW_AFTER_RESIZE {
            ui.ctx().request_repaint_after(REDRAW_AFTER_RESIZE);
        }
        // The DAW gets every key that we do not use, the space bar above all.
        let keys = if self.has_failed { Keys::None } else { editor::keys_in_use(ui.ctx()) };
        let (is_clicked, is_plain) =
            ui.input(|input| (input.pointer.any_pressed(), input.modifiers.is_none()));
        frame.set_key_capture(match keys {
            Keys::All => KeyCapture::CaptureAll,
            Keys::UpAndDown if is_plain => {
                KeyCapture::CaptureKeys(vec![NamedKey::ArrowUp.into(), NamedKey::ArrowDown.into()])
            }
            _ => KeyCapture::IgnoreAll,
        });
        let has_lost_keys =
            shared.native.lock().as_mut().is_some_and(|n| !n.keep_keys(keys, is_clicked));
        if keys == Keys::All && has_lost_keys {
            ui.memory_mut(|memory| memory.stop_text_input());
            ui.ctx().request_repaint();
        }
    }

    fn resized(&mut self, size: WindowSize) {
        self.resized_at = Instant::now();
        let scale = scale(&self.shared, size.scale_factor);
        let chosen = self.shared.sizing.lock().resized(size.physical, scale, self.resized_at);
        if let Some(chosen) = chosen {
            self.shared.instance.app.lock().set_size(chosen);
        }
        self.shared.instance.repaint.request_repaint();
    }
}

#[test]
fn stray_frames_ask_for_the_same_next_one() {
    let due_ms = |now_s: f64| (1e3 * (now_s + until_next(FRAME_STEP, now_s).as_secs_f64())).round();
    assert_eq!([1.11, 1.125, 1.15, 1.2].map(due_ms), [1250.0; 4]);
}

#[test]
fn a_panic_while_drawing_leaves_a_message_and_is_not_repeated() {
    let mut harness =
        egui_kittest::Harness::builder().with_context_setup(editor::install_theme).build_ui_state(
            |ui, (has_failed, tries): &mut (bool, u32)| {
                draw_guarded(ui, has_failed, |ui| {
                    *tries += 1;
                    grip::around(ui, |_| panic!("a fault in a view"));
                });
            },
            (false, 0),
        );
    harness.run_steps(3);
    assert_eq!(*harness.state(), (true, 1));
    assert!(harness.output().shapes.iter().any(|clipped| match &clipped.shape {
        egui::Shape::Text(text) => text.galley.text().contains("open it again"),
        _ => false,
    }));
}
