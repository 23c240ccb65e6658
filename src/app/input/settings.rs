use crate::analysis::{Listen, Method};

/// The values of the host's parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Settings {
    pub method: Method,
    pub listen: Listen,
    pub hold: bool,
    pub bypassed: bool,
}

impl Settings {
    pub fn is_listening(self) -> bool {
        !self.hold && !self.bypassed
    }
}
