//! A song's time signatures and the numbers of its bars, as far as they were played.

const CAPACITY: usize = 128;
/// Hosts round their positions.
pub const SLACK_BEATS: f32 = 0.02;

/// Bars of one length, up to the next section. A beat is a quarter note.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Section {
    /// Where one of its bars begins.
    pub beat: f32,
    /// That bar's number, from 0, where the host has told it or it was counted.
    pub bar: Option<i32>,
    /// The time signature.
    pub meter: [u8; 2],
}

impl Section {
    pub const COMMON_TIME: Self = Self { beat: 0.0, bar: None, meter: [4, 4] };

    pub fn is_meter([count, unit]: [u8; 2]) -> bool {
        count > 0 && unit.is_power_of_two()
    }

    pub fn bar_beats(&self) -> f32 {
        4.0 * f32::from(self.meter[0]) / f32::from(self.meter[1])
    }

    /// With a fraction, and negative before its own beat.
    pub fn bars_to(&self, beat: f32) -> f32 {
        (beat - self.beat) / self.bar_beats()
    }

    pub fn bar_line(&self, bars: f32) -> f32 {
        self.beat + bars * self.bar_beats()
    }

    pub fn has_bar_line_at(&self, beat: f32) -> bool {
        (self.bar_line(self.bars_to(beat).round()) - beat).abs() <= SLACK_BEATS
    }

    /// Of the bar that begins at `beat`. A bar that is cut short there counts as one.
    pub fn bar_at(&self, beat: f32) -> Option<i32> {
        Some(self.bar?.saturating_add(self.bars_to(beat - SLACK_BEATS).ceil() as i32))
    }

    /// Whether `other` is just more of the same bars.
    fn goes_on_as(&self, other: &Self) -> bool {
        let numbers = self.bar_at(other.beat).zip(other.bar);
        self.meter == other.meter
            && self.has_bar_line_at(other.beat)
            && numbers.is_none_or(|(own, others)| own == others)
    }

    /// With a number that `other` knows, which lies on the same bars.
    fn numbered_by(self, other: &Self) -> Self {
        Self { bar: self.bar.or(other.bar_at(self.beat)), ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Meters {
    sections: [Section; CAPACITY],
    count: usize,
}

impl Default for Meters {
    fn default() -> Self {
        Self { sections: [Section::COMMON_TIME; CAPACITY], count: 0 }
    }
}

impl Meters {
    pub fn of(sections: impl IntoIterator<Item = Section>) -> Self {
        let mut meters = Self::default();
        sections.into_iter().for_each(|section| meters.note(section));
        meters
    }

    /// In order, as they were noted.
    pub fn noted(&self) -> &[Section] {
        &self.sections[..self.count]
    }

    /// The one that `beat` lies in. The first also reaches back to the start of the song.
    pub fn at(&self, beat: f32) -> Section {
        let section = self.sections[self.count_up_to(beat).saturating_sub(1)];
        // A song that has shown no sign of a change is taken to have none.
        let from_the_top = Section { beat: 0.0, bar: Some(0), ..section };
        let has_one_meter = self.count <= 1 && from_the_top.has_bar_line_at(section.beat);
        if has_one_meter { section.numbered_by(&from_the_top) } else { section }
    }

    /// The host has played the first bar of `new`, which goes before what was known of that place.
    pub fn note(&mut self, mut new: Section) {
        if new.beat.abs() <= SLACK_BEATS {
            new.bar = new.bar.or(Some(0));
        }
        let mut place = self.count_up_to(new.beat);
        if let Some(&before) = self.noted()[..place].last() {
            if before.goes_on_as(&new) {
                return self.sections[place - 1] = before.numbered_by(&new);
            }
            if before.beat >= new.beat - SLACK_BEATS {
                self.remove(place - 1);
                return self.note(new);
            }
        }
        if let Some(&next) = self.noted().get(place).filter(|next| new.goes_on_as(next)) {
            return self.sections[place] = new.numbered_by(&next);
        }
        if self.count == CAPACITY {
            let is_late = place > CAPACITY / 2;
            self.remove(if is_late { 0 } else { CAPACITY - 1 });
            place -= usize::from(is_late);
        }
        self.sections.copy_within(place..self.count, place + 1);
        (self.sections[place], self.count) = (new, self.count + 1);
    }

    fn count_up_to(&self, beat: f32) -> usize {
        self.noted().partition_point(|section| section.beat <= beat + SLACK_BEATS)
    }

    fn remove(&mut self, index: usize) {
        self.sections.copy_within(index + 1.., index);
        self.count -= 1;
        self.sections[self.count] = Section::COMMON_TIME;
    }
}
