//! The project's key and its tuning, which the instances in one host share.
//!
//! Each instance keeps and saves a key of its own. Only a user's choice is passed on to the others,
//! so loading a state changes no other instance. The audio thread never comes here.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use parking_lot::Mutex;

use super::input::Wake;
use crate::sound::ProjectPitch;

#[derive(Clone, Copy, Default)]
pub struct Setting {
    pub key: Option<ProjectPitch>,
    /// Whether the key was set here for the whole project.
    pub leads: bool,
}

struct Member {
    id: u64,
    setting: Setting,
    wake: Wake,
}

/// The oldest first.
#[derive(Default)]
pub struct ProjectKeys(Mutex<Vec<Member>>);

impl ProjectKeys {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }
}

/// One instance's place among the others.
pub struct ProjectKey {
    id: u64,
    instances: &'static ProjectKeys,
}

fn leading_key(members: &[Member]) -> Option<ProjectPitch> {
    members.iter().rev().filter(|member| member.setting.leads).find_map(|member| member.setting.key)
}

impl ProjectKey {
    /// Starts with the key of the instances that are there.
    pub fn join(instances: &'static ProjectKeys, wake: Wake) -> Self {
        // Relaxed: only its being unique matters.
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let (id, mut members) = (NEXT_ID.fetch_add(1, Relaxed), instances.0.lock());
        let key = leading_key(&members).or_else(|| members.iter().find_map(|m| m.setting.key));
        members.push(Member { id, setting: Setting { key, leads: false }, wake });
        Self { id, instances }
    }

    pub fn setting(&self) -> Setting {
        self.setting_among(&self.instances.0.lock())
    }

    /// Whether this instance was given a key that is not the project's.
    pub fn is_apart(&self) -> bool {
        let members = self.instances.0.lock();
        let Setting { key, leads } = self.setting_among(&members);
        !leads && key.is_some() && leading_key(&members).is_some_and(|shared| key != Some(shared))
    }

    pub fn load(&self, setting: Setting) {
        let mut members = self.instances.0.lock();
        members.iter_mut().filter(|m| m.id == self.id).for_each(|member| member.setting = setting);
    }

    /// For the whole project, unless another instance has set that. Then for this one alone.
    pub fn choose(&self, key: Option<ProjectPitch>) {
        let is_led = leading_key(&self.instances.0.lock()).is_some() && !self.setting().leads;
        if is_led { self.load(Setting { key, leads: false }) } else { self.share(key) }
    }

    /// Goes back to the project's key.
    pub fn rejoin(&self) {
        let key = leading_key(&self.instances.0.lock());
        self.load(Setting { key, leads: false });
    }

    /// For this instance, and for every other that has the project's key or none.
    pub fn share(&self, key: Option<ProjectPitch>) {
        let mut members = self.instances.0.lock();
        let own = self.setting_among(&members);
        let old = if own.leads { own.key } else { leading_key(&members).or(own.key) };
        for member in members.iter_mut() {
            if member.id == self.id || [old, None].contains(&member.setting.key) {
                member.setting = Setting { key, leads: member.id == self.id && key.is_some() };
            }
            member.wake.call();
        }
    }

    fn setting_among(&self, members: &[Member]) -> Setting {
        members.iter().find(|member| member.id == self.id).map_or(Setting::default(), |m| m.setting)
    }
}

impl Drop for ProjectKey {
    fn drop(&mut self) {
        let mut members = self.instances.0.lock();
        members.retain(|member| member.id != self.id);
        // A static is never dropped, and the host may unload the library.
        members.shrink_to_fit();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn host() -> impl Fn() -> ProjectKey {
        let instances = Box::leak(Box::<ProjectKeys>::default());
        || ProjectKey::join(instances, Wake::default())
    }

    fn key(name: &str) -> Option<ProjectPitch> {
        name.parse::<crate::theory::Key>().ok().map(Into::into)
    }

    #[test]
    fn the_others_follow_unless_they_were_given_a_different_key() {
        let insert = host();
        let [first, second, third] = [(); 3].map(|()| insert());
        let keys = || [&first, &second, &third].map(|instance| instance.setting().key);
        first.choose(key("Am"));
        assert_eq!(keys(), [key("Am"); 3]);
        third.choose(key("Eb"));
        first.choose(key("Gm"));
        assert_eq!(keys(), ["Gm", "Gm", "Eb"].map(key));
        assert_eq!([&first, &second, &third].map(ProjectKey::is_apart), [false, false, true]);
        second.share(key("D"));
        assert_eq!(keys(), ["D", "D", "Eb"].map(key));
        assert_eq!(insert().setting().key, key("D"));
        second.choose(None);
        assert_eq!(keys(), [None, None, key("Eb")]);
        first.share(key("C"));
        third.rejoin();
        first.choose(key("F"));
        assert_eq!(keys(), [key("F"); 3]);
    }

    #[test]
    fn loading_changes_no_other_instance_and_a_closed_project_leaves_nothing() {
        let insert = host();
        let saved = [("Eb", false), ("Am", true), ("", false)].map(|(name, leads)| {
            let instance = insert();
            instance.load(Setting { key: key(name), leads });
            instance
        });
        assert_eq!(saved.each_ref().map(|one| one.setting().key), [key("Eb"), key("Am"), None]);
        assert_eq!(insert().setting().key, key("Am"));
        drop(saved);
        assert_eq!(insert().setting().key, None);
    }
}
