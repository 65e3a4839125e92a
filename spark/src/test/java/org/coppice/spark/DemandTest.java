package org.coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;

class DemandTest {
  private final SparkConf settings = new SparkConf(false).setMaster("yarn");

  @Test
  void aFixedApplicationGetsOneParcelForEachCore() {
    assertThat(Demand.of(settings).parcels(24)).isEqualTo(24);
    assertThat(Demand.of(settings).tasks(24)).isEqualTo(24);
  }

  @Test
  void oneThatCanGrowGetsAMultipleOfItsCores() {
    Demand demand = Demand.of(settings.set("spark.dynamicAllocation.enabled", "true"));
    for (int cores : new int[] {1, 3, 100, 1000}) {
      assertThat(demand.tasks(cores)).isGreaterThan(cores);
      assertThat(demand.parcels(cores)).isGreaterThanOrEqualTo(demand.tasks(cores));
      assertThat(demand.parcels(cores) % cores).isZero();
    }
  }

  @Test
  void oneThatHasGrownToItsLimitGetsNoMore() {
    settings.set("spark.dynamicAllocation.enabled", "true").set("spark.executor.cores", "4");
    Demand demand = Demand.of(settings.set("spark.dynamicAllocation.maxExecutors", "10"));
    assertThat(demand.parcels(4)).isEqualTo(40);
    assertThat(demand.parcels(40)).isEqualTo(40);
    assertThat(Demand.of(settings.set("spark.cores.max", "8")).tasks(4)).isEqualTo(8);
  }
}
