package org.coppice.benders.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Lists;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.cuts.CutStore;
import org.junit.jupiter.api.Test;

/** The blocks in which a policy file holds its cuts. */
class PackedCutsTest {
  private static final int MOST_SLOPES = 70_000;

  private final Random random = new Random(1);

  private CutStore.Entry randomCut(int slopes, double density) {
    double[] slope = new double[slopes];
    Arrays.setAll(slope, k -> random.nextDouble() < density ? random.nextGaussian() : 0);
    return new CutStore.Entry(
        random.nextInt(1000), new Cut(random.nextGaussian(), slope, random.nextBoolean()));
  }

  private static byte[] pack(List<CutStore.Entry> cuts) throws IOException {
    ByteArrayDataOutput out = ByteStreams.newDataOutput();
    PackedCuts.write(out, cuts);
    return out.toByteArray();
  }

  private static List<CutStore.Entry> unpack(byte[] bytes) {
    return Lists.newArrayList(PackedCuts.read(ByteStreams.newDataInput(bytes), MOST_SLOPES));
  }

  private static List<List<Object>> bitsOf(List<CutStore.Entry> cuts) {
    return Lists.transform(
        cuts,
        entry ->
            List.of(
                entry.group(),
                entry.cut().feasibility(),
                Double.doubleToRawLongBits(entry.cut().intercept()),
                Arrays.stream(entry.cut().slope()).mapToObj(Double::doubleToRawLongBits).toList()));
  }

  @Test
  void keepsEveryBitAndTheOrderAcrossBlocks() throws IOException {
    List<CutStore.Entry> cuts = new ArrayList<>();
    double[] extremes = {-0.0, 0, Double.MIN_VALUE, -Double.MAX_VALUE, Math.nextUp(1.0)};
    cuts.add(new CutStore.Entry(0, new Cut(-0.0, extremes, false)));
    cuts.add(randomCut(MOST_SLOPES, 0.5));
    for (int k = 0; k < 600; k++) {
      cuts.add(randomCut(k, random.nextDouble()));
    }
    cuts.add(new CutStore.Entry(0, new Cut(0, new double[100], true)));
    assertThat(bitsOf(unpack(pack(cuts)))).isEqualTo(bitsOf(cuts));
  }

  @Test
  void holdsNoCuts() throws IOException {
    assertThat(unpack(pack(List.of()))).isEmpty();
  }

  @Test
  void aZeroSlopeTakesOneBit() throws IOException {
    assertThat(pack(List.of(randomCut(8000, 0))))
        .hasSize(pack(List.of(randomCut(0, 0))).length + 1000);
  }

  @Test
  void refusesWhatNoPolicyHolds() throws IOException {
    for (CutStore.Entry wrong :
        List.of(
            randomCut(MOST_SLOPES + 1, 0),
            new CutStore.Entry(-1, new Cut(1, new double[1], false)),
            new CutStore.Entry(0, new Cut(Double.NaN, new double[1], false)))) {
      byte[] bytes = pack(List.of(wrong));
      assertThatThrownBy(() -> unpack(bytes)).isInstanceOf(IllegalArgumentException.class);
    }
  }
}
