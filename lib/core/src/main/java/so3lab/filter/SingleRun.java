package so3lab.filter;

import java.util.ArrayList;
import java.util.List;
import so3lab.filter.core.Recorder;
import so3lab.internal.Require;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.References;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.Samples;
import so3lab.internal.stream.Stepper;
import so3lab.internal.stream.Track;

/** Feeds a whole recording to a filter, and collects the estimate. */
final class SingleRun {
  private SingleRun() {}

  static Track of(String name, Stepper stepper, Samples samples, boolean escapeAllowed) {
    Tracker tracker = new Tracker(name, stepper, samples.model());
    Recorder recorder = new Recorder(name, samples.time(), stepper.states()[0]);
    List<String> notes = new ArrayList<>();
    for (int j = 0; j < samples.time().length; j++) {
      Require.notInterrupted();
      try {
        tracker.take(samples.next(tracker.lastRow(), j));
      } catch (DivergenceException divergence) {
        if (!escapeAllowed || j == 0) {
          throw divergence;
        }
        notes.add(divergence.getMessage() + " The estimate ends there.");
        break;
      }
      recorder.add();
    }
    notes.addAll(tracker.notes());
    return recorder.track(notes);
  }

  /** Returns the track, with a first note if the samples leave heading open. */
  static Track withHeadingNote(Track track, Samples samples) {
    List<String> notes = new ArrayList<>();
    if (!fixesAttitude(samples)) {
      notes.add(References.RELATIVE_HEADING);
    }
    notes.addAll(track.notes());
    return track.withNotes(notes);
  }

  /** Returns whether some two measurements, in any rows, have references that span a plane. */
  private static boolean fixesAttitude(Samples samples) {
    Vec3 first = null;
    Row row = samples.model().row();
    for (int j = 0; j < samples.time().length; j++) {
      row = samples.next(row, j);
      for (int i = 0; i < row.directions.length; i++) {
        if (row.directions[i].norm() > 0) {
          first = first == null ? new Vec3().set(row.references[i]) : first;
          if (References.spanPlane(first, row.references[i])) {
            return true;
          }
        }
      }
    }
    return false;
  }
}
