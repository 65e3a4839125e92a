package org.coppice.spark;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.Dependency;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import scala.collection.Iterator;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;
import scala.runtime.AbstractFunction1;

/**
 * A round as Spark sees it: a partition for each parcel of tasks, whose one element is its answer.
 */
final class RoundRdd extends RDD<byte[]> {
  private final Round round;

  /** Each goes to its own executor, and not with the RDD to all. */
  private final transient List<Parcel> parcels;

  /** The tasks for one core, and where they would best run. */
  record Parcel(int index, List<String> locations, byte[] tasks) implements Partition {}

  /** A class, because Spark would read the bytecode around a lambda in every round. */
  static final class First extends AbstractFunction1<Iterator<byte[]>, byte[]>
      implements Serializable {
    @Override
    public byte[] apply(Iterator<byte[]> elements) {
      return elements.next();
    }
  }

  RoundRdd(SparkContext context, Round round, List<Parcel> parcels) {
    super(context, seq(List.<Dependency<?>>of()), ClassTag.apply(byte[].class));
    this.round = round;
    this.parcels = parcels;
  }

  static <E> Seq<E> seq(List<E> list) {
    return CollectionConverters.asScala(list).toList();
  }

  @Override
  public Partition[] getPartitions() {
    return parcels.toArray(Partition[]::new);
  }

  @Override
  public Seq<String> getPreferredLocations(Partition parcel) {
    return seq(((Parcel) parcel).locations());
  }

  @Override
  public Iterator<byte[]> compute(Partition parcel, TaskContext attempt) {
    Resident resident = Residents.enter(round, attempt);
    try {
      return seq(List.of(resident.run(round, ((Parcel) parcel).tasks()).toBytes())).iterator();
    } finally {
      Residents.leave(resident, attempt);
    }
  }
}
