//! Colours and type.

use std::sync::{Arc, LazyLock};

use egui::epaint::text::{FallbackRequest, FontProvider};
use egui::{Color32, Context, FontData, FontDefinitions, FontFamily, FontId, Stroke, Style};
use egui_system_font_provider::SystemFontProvider;

use crate::analysis::Verdict;
use crate::theory::{Key, Mode};

pub const BACKGROUND: Color32 = rgb(0x0e1014);
pub const CARD: Color32 = rgb(0x181b21);
pub const RAISED: Color32 = rgb(0x252932);
pub const HOVERED: Color32 = rgb(0x313642);
pub const SELECTED: Color32 = rgb(0x414858);
pub const TEXT: Color32 = rgb(0xf3f5f8);
pub const QUIET_TEXT: Color32 = rgb(0xa4acba);
/// Text on a bright fill.
pub const INK: Color32 = rgb(0x0e1014);
pub const NEUTRAL: Color32 = rgb(0xc5ccd8);
pub const SIGNAL: Color32 = rgb(0x5fe3a1);
pub const CAUTION: Color32 = rgb(0xffc766);
pub const FAULT: Color32 = rgb(0xff9d94);

/// The wheel's usual hues, for 1B to 12B. The minor ring is paler.
const HUES: [u32; 12] = [
    0x01edca, 0x3cee81, 0x86f24f, 0xdfca73, 0xffa07c, 0xff8894, 0xff81b4, 0xee82d9, 0xcc8fff,
    0x9fb6ff, 0x56d9f9, 0x00ebeb,
];

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

pub fn key_colour(key: Key) -> Color32 {
    let hue = rgb(HUES[usize::from(key.camelot().number() - 1)]);
    if key.mode == Mode::Minor { hue.lerp_to_gamma(Color32::WHITE, 0.25) } else { hue }
}

pub fn accent(verdict: Verdict) -> Color32 {
    verdict.key().map_or(NEUTRAL, key_colour)
}

/// A dark shade of `colour`, on which [`TEXT`] can be read while `strength` is at most 0.36.
pub fn tint(colour: Color32, strength: f32) -> Color32 {
    CARD.lerp_to_gamma(colour, strength)
}

#[derive(Clone, Copy)]
pub struct Type {
    pub size: f32,
    bold: bool,
    pub colour: Color32,
}

pub const CAPTION: Type = Type::regular(10.5).coloured(QUIET_TEXT);
pub const BODY: Type = Type::regular(12.0);
pub const QUIET: Type = BODY.coloured(QUIET_TEXT);
pub const VALUE: Type = Type::bold(13.0);

impl Type {
    pub const fn regular(size: f32) -> Self {
        Self { size, bold: false, colour: TEXT }
    }

    pub const fn bold(size: f32) -> Self {
        Self { size, bold: true, colour: TEXT }
    }

    pub const fn coloured(self, colour: Color32) -> Self {
        Self { colour, ..self }
    }

    pub fn scaled(self, factor: f32) -> Self {
        Self { size: factor * self.size, ..self }
    }

    pub fn font(self, scale: f32) -> FontId {
        let family = if self.bold { bold_family() } else { FontFamily::Proportional };
        // Each size takes room among the cached glyphs, so resizing moves in steps.
        FontId::new((self.size * scale * 2.0).floor() / 2.0, family)
    }
}

fn bold_family() -> FontFamily {
    FontFamily::Name("bold".into())
}

pub fn install(context: &Context) {
    let mut fonts = FontDefinitions::empty();
    let medium: &[u8] = include_bytes!("fonts/medium.ttf");
    for (name, bytes, family) in [
        ("medium", medium, FontFamily::Proportional),
        ("medium", medium, FontFamily::Monospace),
        ("bold", include_bytes!("fonts/bold.ttf"), bold_family()),
    ] {
        fonts.font_data.insert(name.to_owned(), Arc::new(FontData::from_static(bytes)));
        fonts.families.insert(family, vec![name.to_owned()]);
    }
    context.set_fonts(fonts);
    // Listing the system's fonts takes a while, so it waits for a name in a script that ours lack.
    static SYSTEM: LazyLock<SystemFontProvider> = LazyLock::new(SystemFontProvider::new);
    context.add_font_provider(Arc::new(|request: &FallbackRequest<'_>| SYSTEM.font_for(request)));
    context.set_theme(egui::Theme::Dark);
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.all_styles_mut(style);
}

/// For the little that egui draws itself: tooltips, the list of keys, and the path field.
fn style(style: &mut Style) {
    style.animation_time = 0.0;
    style.interaction.selectable_labels = false;
    style.spacing.tooltip_width = 260.0;
    style.spacing.menu_margin = 8.into();
    style.spacing.button_padding = egui::vec2(8.0, 4.0);
    let visuals = &mut style.visuals;
    visuals.override_text_color = Some(TEXT);
    visuals.weak_text_color = Some(QUIET_TEXT);
    visuals.panel_fill = BACKGROUND;
    visuals.window_fill = RAISED;
    visuals.window_stroke = Stroke::new(1.0, SELECTED);
    visuals.selection.bg_fill = SELECTED;
    visuals.selection.stroke = Stroke::new(1.0, TEXT);
    visuals.widgets.hovered.weak_bg_fill = HOVERED;
    visuals.widgets.inactive.fg_stroke.color = tint(NEUTRAL, 0.45);
    visuals.text_cursor.blink = false;
}

#[cfg(test)]
mod tests {
    use super::*;

    /// As WCAG 2 defines it.
    fn contrast(a: Color32, b: Color32) -> f32 {
        let [a, b] = [a, b].map(egui::Rgba::from);
        let [a, b] = [a, b].map(|c| 0.2126 * c.r() + 0.7152 * c.g() + 0.0722 * c.b() + 0.05);
        a.max(b) / a.min(b)
    }

    #[test]
    fn all_text_has_a_contrast_of_4_5() {
        let mut pairs = vec![(TEXT, SELECTED), (INK, TEXT)];
        for ground in [BACKGROUND, CARD, RAISED, HOVERED] {
            pairs.extend([TEXT, QUIET_TEXT, SIGNAL, CAUTION, FAULT].map(|text| (text, ground)));
        }
        for colour in Key::all().map(key_colour).chain([NEUTRAL, CAUTION, FAULT]) {
            pairs.extend([(INK, colour), (colour, RAISED), (TEXT, tint(colour, 0.36))]);
            pairs.extend(
                [colour, QUIET_TEXT, SIGNAL, CAUTION].map(|text| (text, tint(colour, 0.14))),
            );
        }
        for (text, ground) in pairs {
            assert!(contrast(text, ground) >= 4.5, "{text:?} on {ground:?}");
        }
    }
}
