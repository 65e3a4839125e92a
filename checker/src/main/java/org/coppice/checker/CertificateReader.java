package org.coppice.checker;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.zip.ZipException;
import org.coppice.io.InputException;
import org.coppice.io.files.FileErrors;
import org.coppice.io.files.TextFiles;
import org.coppice.model.Node;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/** Reads version 1 of the format in docs/certificates.md, and has each record checked in turn. */
final class CertificateReader {
  /** The limit of an index that can only be checked where it is used. */
  private static final int ANY = Integer.MAX_VALUE;

  private final Model model;
  private final Fields fields;
  private final Cuts cuts;
  private final Plan plan;
  private final List<Multipliers> multipliers = new ArrayList<>();
  private final Sparse.Builder terms = new Sparse.Builder();
  private final Sparse.Builder optimalityTerms = new Sparse.Builder();
  private final Sparse.Builder feasibilityTerms = new Sparse.Builder();
  private LowerBound cost = LowerBound.NONE;
  private LowerBound zero = LowerBound.NONE;

  private CertificateReader(Model model, Domain domain, Fields fields) {
    this.model = model;
    this.fields = fields;
    cuts = new Cuts(model, domain);
    plan = new Plan(model, domain.largestQuantity);
  }

  static Evidence read(Path file, Model model, Domain domain) {
    try (InputStream in = TextFiles.open(file)) {
      return new CertificateReader(model, domain, new Fields(file, in)).readAll();
    } catch (EOFException | ZipException e) {
      throw new InputException(file, "the gzip data is truncated or damaged");
    } catch (IOException e) {
      throw new InputException(file, FileErrors.describe(e));
    }
  }

  private Evidence readAll() throws IOException {
    Status status = readHeader();
    while (true) {
      if (!fields.nextLine()) {
        throw fields.expected("the record 'end'");
      }
      if (fields.take("end")) {
        break;
      }
      try {
        readRecord();
      } catch (Misfit misfit) {
        throw fields.error(String.valueOf(misfit.getMessage()));
      }
    }
    if (plan.isPartial()) {
      throw fields.error("there are fewer decisions than the scenario tree has nodes");
    }
    if (fields.nextLine()) {
      throw fields.expected("nothing after 'end'");
    }
    return new Evidence(status, cost, zero, plan.cost(), plan.largestViolation());
  }

  private Status readHeader() throws IOException {
    if (!fields.nextLine() || !fields.take("coppice-certificate")) {
      throw fields.error("this is no certificate, which would begin with 'coppice-certificate'");
    }
    if (!fields.take("1")) {
      throw fields.expected("version 1 of the format");
    }
    if (!fields.nextLine() || !fields.take("status")) {
      throw fields.expected("the record 'status'");
    }
    for (Status status : Status.values()) {
      if (fields.take(status.name().toLowerCase(Locale.ROOT))) {
        return status;
      }
    }
    throw fields.expected("a status such as 'optimal'");
  }

  private void readRecord() throws IOException {
    if (fields.take("multipliers")) {
      readMultipliers();
    } else if (fields.take("cut")) {
      readCut();
    } else if (fields.take("feasibility")) {
      readFeasibilityCut();
    } else if (fields.take("parts")) {
      readParts();
    } else if (fields.take("decision")) {
      while (fields.hasField()) {
        terms.add(fields.index("a variable", ANY), fields.number());
      }
      plan.decide(terms.take(), fields.line());
    } else if (fields.take("bound")) {
      cost = cuts.boundCost(proof());
    } else if (fields.take("infeasible")) {
      Multipliers proof = proof();
      zero = CrossedBounds.existIn(model.program) ? LowerBound.of(1) : cuts.boundZero(proof);
    } else {
      throw fields.expected("a record such as 'multipliers' or 'cut'");
    }
  }

  private void readMultipliers() throws IOException {
    while (fields.hasField()) {
      if (fields.takePrefix('r')) {
        terms.add(fields.index("a row", ANY), fields.number());
      } else if (fields.takePrefix('c')) {
        readWeight(fields.index("an earlier cut", cuts.optimalityCount()), optimalityTerms);
      } else if (fields.takePrefix('f')) {
        int cut = fields.index("an earlier feasibility cut", cuts.feasibilityCount());
        readWeight(cut, feasibilityTerms);
      } else {
        throw fields.expected("a term such as r0, c0 or f0");
      }
    }
    multipliers.add(new Multipliers(terms.take(), optimalityTerms.take(), feasibilityTerms.take()));
  }

  /** A negative weight would turn its cut round, so it counts as zero. */
  private void readWeight(int cut, Sparse.Builder weights) throws IOException {
    double weight = fields.number();
    if (weight > 0) {
      weights.add(cut, weight);
    }
  }

  private void readParts() throws IOException {
    Node node = node();
    IntStream.Builder read = IntStream.builder();
    while (fields.hasField()) {
      read.add(fields.index("a child", ANY));
    }
    int[] ends = read.build().toArray();
    if (ends.length > 1 && !model.measure(node).isExpectation()) {
      throw fields.error("node " + node.index() + " has a risk measure, and so only one part");
    }
    model.children(node).split(ends);
  }

  private void readCut() throws IOException {
    Node node = node();
    Children children = model.children(node);
    int part = fields.index("a part of the node's children", children.partCount());
    Cuts.Claim claim = claim(model.template(node).outgoingColumns.length);
    int size = children.partSize(part);
    List<@Nullable Multipliers> proofs = new ArrayList<>();
    boolean ordered = false;
    while (fields.hasField() && !ordered) {
      ordered = fields.take("order");
      if (!ordered) {
        proofs.add(fields.take("-") ? null : proof());
      }
    }
    if (proofs.size() != size) {
      throw fields.error("the cut has " + proofs.size() + " proofs for " + size + " children");
    }
    int[] order = ordered ? permutation(size) : IntStream.range(0, size).toArray();
    cuts.addOptimality(node, part, claim, proofs, order);
  }

  private int[] permutation(int size) throws IOException {
    int[] order = new int[size];
    BitSet seen = new BitSet();
    for (int k = 0; k < size; k++) {
      order[k] = fields.index("a child", size);
      if (seen.get(order[k])) {
        throw fields.error("the order names child " + order[k] + " twice");
      }
      seen.set(order[k]);
    }
    return order;
  }

  private void readFeasibilityCut() throws IOException {
    Node node = node();
    int outcome = fields.index("an outcome", (int) node.outcomeCount());
    Cuts.Claim claim = claim(model.template(node).incomingCount());
    cuts.addFeasibility(node, outcome, claim, proof());
  }

  /** Reads {@code INTERCEPT {I SLOPE} by}. */
  private Cuts.Claim claim(int stateSize) throws IOException {
    double intercept = fields.number();
    while (!fields.take("by")) {
      terms.add(fields.index("a state variable", stateSize), fields.number());
    }
    return new Cuts.Claim(intercept, terms.take());
  }

  private Node node() throws IOException {
    List<Node> nodes = model.program.nodes();
    return nodes.get(fields.index("a node", nodes.size()));
  }

  private Multipliers proof() throws IOException {
    return multipliers.get(fields.index("earlier multipliers", multipliers.size()));
  }
}
