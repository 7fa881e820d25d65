// Play, pause and scrub. All frames are already in the browser, so this never asks Python.

class Player {
  constructor(words, onFrame) {
    Object.assign(this, { words, onFrame, frames: 1, direction: 1, playing: false, seen: true });
    this.phases = {};
    this.button = button(words.play, () => this.play(!this.playing), "mk-play");
    this.scrubber = html("input", { type: "range", min: 0, step: 1, className: "mk-scrubber" });
    this.scrubber.ariaLabel = this.scrubber.title = words.position;
    this.scrubber.oninput = () => this.hold(this.scrubber.valueAsNumber);
    this.element = html("div", { className: "mk-player" }, this.button, this.scrubber);
  }

  get frame() {
    return Math.round((this.phase ?? 0) * (this.frames - 1));
  }

  /** Take over a new scene. The phase, from 0 to 1, is kept, so the mechanism does not jump. */
  load(scene) {
    this.scene = scene;
    this.frames = scene?.frames ?? 1;
    if (this.frames > 1) {
      // The same part of a turn and of a swing are unrelated poses, so each keeps its own phase.
      if (this.playback) this.phases[this.playback] = this.phase;
      this.playback = scene.playback;
      this.phase = this.phases[this.playback] ?? scene.frame / (this.frames - 1);
    }
    this.element.classList.toggle("mk-idle", this.frames === 1);
    this.scrubber.max = this.frames - 1;
    this.scrubber.value = this.frame;
    this.run();
  }

  /** Stop at a frame. */
  hold(frame) {
    if (this.playing) this.play(false);
    this.seek(frame / (this.frames - 1));
  }

  seek(phase) {
    this.phase = phase;
    this.scrubber.value = this.frame;
    this.onFrame(this.frame);
  }

  play(playing) {
    this.playing = playing;
    this.button.textContent = playing ? this.words.pause : this.words.play;
    this.button.ariaPressed = playing;
    this.run();
  }

  /** Keep the animation going while it is wanted and on the screen. */
  run() {
    if (this.running) return;
    let before;
    const tick = (now) => {
      this.running = this.playing && this.seen && this.frames > 1;
      if (!this.running) return;
      const step = Math.min(now - (before ?? now), 100) / 1000 / this.scene.seconds;
      before = now;
      if (this.scene.playback === "rock") {
        const phase = this.phase + this.direction * step;
        if (phase < 0 || phase > 1) this.direction *= -1;
        this.seek(clamp(phase, 0, 1));
      } else this.seek((this.phase + step) % 1);
      requestAnimationFrame(tick);
    };
    this.running = true;
    requestAnimationFrame(tick);
  }
}
