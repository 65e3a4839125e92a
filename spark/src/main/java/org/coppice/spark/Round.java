package org.coppice.spark;

import java.io.Serializable;
import org.apache.spark.broadcast.Broadcast;
import org.coppice.parallel.Crew;
import org.jspecify.annotations.Nullable;

/**
 * What the tasks of one call of {@link Crew#run} have in common.
 *
 * @param version the number of deltas so far
 */
record Round(
    String jobId,
    long number,
    Broadcast<SharedJob> job,
    int version,
    @Nullable Broadcast<byte[]> newest)
    implements Serializable {}
