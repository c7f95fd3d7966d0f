package so3lab.filter;

import so3lab.data.Estimate;
import so3lab.data.Recording;

/**
 * Anything that turns a recording into attitudes. A study may call {@link #run} from several
 * threads at once, so a filter keeps no state between runs.
 */
public interface Filter {
  /** Returns the name that tables and legends show. */
  String name();

  /** Returns an estimate with a row for each row of the recording. */
  Estimate run(Recording recording);
}
