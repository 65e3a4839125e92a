package org.coppice.benders;

import com.google.common.base.Ascii;
import org.coppice.benders.strategy.Algorithm;

/** A choice of the main loop's parts, or the deterministic equivalent in its place. */
enum Method {
  L_SHAPED(Algorithm.NESTED_BENDERS),
  NESTED_BENDERS(Algorithm.NESTED_BENDERS),
  INNER_APPROXIMATION(Algorithm.NESTED_BENDERS),
  PARTITIONS(Algorithm.NESTED_BENDERS),
  BRANCH_AND_CUT(Algorithm.BRANCH_AND_CUT),
  BRANCH_ON_TENDERS(Algorithm.BRANCH_AND_CUT),
  SDDIP(Algorithm.SDDIP),
  DETERMINISTIC_EQUIVALENT(Algorithm.DETERMINISTIC_EQUIVALENT);

  final Algorithm algorithm;

  Method(Algorithm algorithm) {
    this.algorithm = algorithm;
  }

  String key() {
    return Ascii.toLowerCase(name());
  }
}
