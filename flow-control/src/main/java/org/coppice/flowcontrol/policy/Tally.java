package org.coppice.flowcontrol.policy;

import java.io.Serializable;

/** What one run adds up to. Stocks are integrated over time, and only costs are discounted. */
final class Tally implements Serializable {
  double wipCost;
  double inventoryCost;
  double backlogCost;
  double workInProcess;

  /** By part. */
  final double[] inventory;

  final double[] backlog;
  final double[] finished;
  final double[] demanded;

  /** The demand that came while the part had no backlog. */
  final double[] served;

  /** The working time, by machine. */
  final double[] busy;

  Tally(int parts, int machines) {
    inventory = new double[parts];
    backlog = new double[parts];
    finished = new double[parts];
    demanded = new double[parts];
    served = new double[parts];
    busy = new double[machines];
  }

  double cost() {
    return wipCost + inventoryCost + backlogCost;
  }
}
