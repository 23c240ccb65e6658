//! One frame of the open editor.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use nice_plug::context::gui::GuiContext;
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::resizable_window::ResizableWindow;
use nice_plug_egui::{Frame, KeyCapture, NiceEguiApp};

use super::controller::Controller;
#[cfg(target_os = "linux")]
use super::key_relay::KeyRelay;
use super::session::{LARGEST_SIZE, SharedSession, lock};
use crate::editor;

/// The meter falls in steps this far apart once the sound has stopped.
const METER_STEP: Duration = Duration::from_millis(80);

pub struct App {
    controller: Arc<Mutex<Controller>>,
    session: SharedSession,
    host: Option<GuiContext>,
    #[cfg(target_os = "linux")]
    key_relay: Option<KeyRelay>,
}

impl App {
    pub fn new(controller: Arc<Mutex<Controller>>, session: SharedSession) -> Self {
        Self {
            controller,
            session,
            host: None,
            #[cfg(target_os = "linux")]
            key_relay: None,
        }
    }
}

impl NiceEguiApp for App {
    fn build(
        &mut self,
        context: egui::Context,
        host: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        editor::install_theme(&context);
        frame.set_clear_color(editor::BACKGROUND.into());
        frame.set_key_capture(KeyCapture::IgnoreAll);
        lock(&self.controller).start_afresh();
        self.host = Some(host);
        #[cfg(target_os = "linux")]
        {
            self.key_relay = KeyRelay::new(frame.baseview_window());
        }
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        let Some(host) = &self.host else { return };
        #[cfg(target_os = "linux")]
        if let Some(relay) = &self.key_relay {
            relay.pass_on(!ui.ctx().text_edit_focused());
        }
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
