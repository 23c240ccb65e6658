//! One frame of the open editor.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use nice_plug::context::gui::GuiContext;
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::resizable_window::ResizableWindow;
use nice_plug_egui::{Frame, KeyCapture, NiceEguiApp};

use super::controller::Controller;
use super::params::KeyglassParams;
use super::session::{LARGEST_SIZE, SharedSession, lock};
use super::window_handle::ThreadWatch;
#[cfg(target_os = "linux")]
use super::x11;
use crate::editor;

/// The meter falls in steps this far apart once the sound has stopped.
const METER_STEP: Duration = Duration::from_millis(80);

#[derive(Clone)]
pub struct App {
    controller: Arc<Mutex<Controller>>,
    pub session: SharedSession,
    pub threads: ThreadWatch,
    host: Option<GuiContext>,
}

impl App {
    pub fn new(params: Arc<KeyglassParams>) -> Self {
        let session = params.session.clone();
        let controller = Arc::new(Mutex::new(Controller::new(params)));
        Self { controller, session, threads: ThreadWatch::default(), host: None }
    }
}

impl NiceEguiApp for App {
    fn build(
        &mut self,
        context: egui::Context,
        host: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        self.threads.watch_this_thread();
        editor::install_theme(&context);
        frame.set_clear_color(editor::BACKGROUND.into());
        frame.set_key_capture(KeyCapture::IgnoreAll);
        lock(&self.controller).start_afresh();
        self.host = Some(host);
        #[cfg(target_os = "linux")]
        x11::attach(frame.baseview_window());
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        let Some(host) = &self.host else { return };
        #[cfg(target_os = "linux")]
        x11::pass_keys_on(!ui.ctx().text_edit_focused());
        let mut controller = lock(&self.controller);
        let scene = controller.scene(ui.input(|input| input.time));
        let window =
            ResizableWindow::new("window").min_size(editor::SMALLEST_SIZE).max_size(LARGEST_SIZE);
        for action in window.show(ui, |ui| editor::show(ui, &scene)).inner {
            controller.apply(action, &host.param_setter());
            ui.ctx().request_repaint();
        }
        if scene.meter > 0.0 {
            ui.ctx().request_repaint_after(METER_STEP);
        }
        // The DAW gets every key, the space bar above all, unless a path is being typed.
        let typing = ui.ctx().text_edit_focused();
        frame.set_key_capture(if typing { KeyCapture::CaptureAll } else { KeyCapture::IgnoreAll });
    }

    fn resized(&mut self, size: WindowSize) {
        self.session.lock().size =
            egui::vec2(size.logical.width as f32, size.logical.height as f32);
    }
}
