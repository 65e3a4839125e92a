/**
 * Runs the engine's parallel work on Apache Spark. Start at {@link org.coppice.spark.SparkCluster}.
 */
@NullMarked
package org.coppice.spark;

import org.jspecify.annotations.NullMarked;
