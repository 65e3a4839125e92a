package org.coppice.fit.csv;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** The time zone of files that are read together, which is that of the first time to have one. */
public final class Zone {
  private @Nullable ZoneOffset offset;

  /** Returns a time by this zone's clock. One without a zone is taken as it is. */
  LocalDateTime clockAt(Dates.Stamp stamp) {
    if (stamp.offset() == null) {
      return stamp.local();
    }
    offset = offset == null ? stamp.offset() : offset;
    return stamp.local().atOffset(stamp.offset()).withOffsetSameInstant(offset).toLocalDateTime();
  }
}
