package org.coppice.benders;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.coppice.benders.inner.InnerApproximation;
import org.coppice.benders.integer.IntegerMethod;
import org.coppice.benders.integer.race.Race;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.layout.Shape;
import org.coppice.benders.method.Equivalent;
import org.coppice.benders.method.Setting;
import org.coppice.benders.method.Settings;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.partition.Switches;
import org.coppice.benders.pass.ExactBudget;
import org.coppice.benders.policy.TrainedCuts;
import org.coppice.benders.strategy.Technique;
import org.coppice.benders.tuning.ChoiceTuning;
import org.coppice.internal.Child;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Scaling;
import org.coppice.internal.States;
import org.coppice.model.StochasticProgram;
import org.coppice.reformulation.Reformulation;
import org.coppice.solver.UnsupportedProgramException;
import org.jspecify.annotations.Nullable;

/**
 * The one place that chooses the method. It goes by the program, the exact budget, {@code prove}
 * and whether the trial points seek a proof, and never by which plug-ins there are.
 */
final class Methods {

  /** A method, and why it suits. */
  record Choice(Method method, String reason) {}

  private static final Choice WHOLE_TREE =
      new Choice(Method.DETERMINISTIC_EQUIVALENT, "the whole tree fits in one search");

  private static final Set<Setting> RELAXED_ON_CYCLES =
      Set.of(Setting.TRIAL_POINTS, Setting.PATH_SAMPLING);

  private static final Set<Setting> NOT_FOR_SADDLES =
      Set.of(Setting.CUT_AGGREGATION, Setting.CUT_GENERATION, Setting.FUTURE_BOUND);

  private final BendersSolver solver;
  private final Reformulation reformulation;

  /** The solver's, less those that would make a bound wrong. */
  final Settings settings;

  private final StochasticProgram program;

  /** What the workers need. It holds the groups in which the methods keep their cuts. */
  final NodeJob job;

  /**
   * Chooses for a program.
   *
   * @throws UnsupportedProgramException if no method can solve it with these settings
   */
  Methods(
      BendersSolver solver,
      Reformulation reformulation,
      @Nullable TrainedCuts start,
      @Nullable Scaling scaling) {
    this.solver = solver;
    this.reformulation = reformulation;
    program = reformulation.program();
    settings =
        program.hasPriceTerms()
            ? solver.settings.forSaddleCuts(reformulation.saddles())
            : solver.settings;
    Shape shape = start != null ? start.shape() : shape();
    checkArgument(
        !settings.proving() || !shape.isPartitioned(program),
        "prove (--prove) cannot resume a policy that was trained on partitions");
    Set<Technique> techniques = EnumSet.noneOf(Technique.class);
    techniques.addAll(solver.techniques);
    if (mustShareCuts()) {
      techniques.add(Technique.CUT_SHARING);
    }
    NodeJob whole =
        new NodeJob(
            program,
            scaling != null ? scaling : start != null ? start.scaling() : Scaling.of(program),
            ScaledProgram.Form.ORIGINAL,
            shape,
            techniques,
            solver.selection,
            solver.options().backend());
    job = start == null && separates(shape) ? whole.separated() : whole;
  }

  /** A policy files integer cuts by node, and a cycle has no tree to give each node its own. */
  private boolean mustShareCuts() {
    return States.hasIntegerRecourse(program) || program.cycle().isPresent();
  }

  /** Returns whether cuts may bound single blocks. What the user says of a group speaks of all. */
  static boolean allowsBlocks(BendersSolver solver) {
    return !solver.given.contains(Setting.CUT_GENERATION)
        && !solver.given.contains(Setting.FUTURE_BOUND);
  }

  private boolean separates(Shape shape) {
    return program.stages().size() == 2
        && program.isLinear()
        && program.cycle().isEmpty()
        && program.isRiskNeutral()
        && allowsBlocks(solver)
        && !solver.given.contains(Setting.CUT_AGGREGATION)
        && !shape.isPartitioned(program.root());
  }

  private Shape shape() {
    boolean switches = Switches.callForPartitions(program, settings.exactBudget());
    if (switches
        && !settings.proving()
        && Switches.allowPartitions(program)
        && !needsListForBound()) {
      return Shape.partitioned(program);
    }
    try {
      return hullsLead() || program.hasPriceTerms()
          ? Shape.single(program)
          : Shape.of(program, solver.aggregation);
    } catch (UnsupportedProgramException e) {
      if (!switches) {
        throw e;
      }
      String culprit = settings.proving() ? "prove (--prove)" : "a risk measure of your own";
      throw new UnsupportedProgramException(
          e.reason(),
          e.getMessage() + ", or do without " + culprit + ", which needs every outcome listed");
    }
  }

  /** Under risk only hulls give an upper bound, and they need the outcomes listed. */
  private boolean needsListForBound() {
    return hullsLead()
        && program.nodes().stream()
            .allMatch(node -> Child.countAfter(node) <= ChoiceTuning.MOST_HULL_OUTCOMES);
  }

  private boolean hullsLead() {
    return program.cycle().isPresent()
        || ((settings.proving()
                || (!program.isRiskNeutral() && settings.trialPoints().seeksProof()))
            && program.stages().size() > 2
            && !program.hasPriceTerms()
            && !fitsBudget()
            && States.of(program).stream()
                .allMatch(state -> state.size() <= ChoiceTuning.MOST_HULL_COMPONENTS));
  }

  private boolean fitsBudget() {
    return ExactBudget.surelyHolds(settings.exactBudget(), program);
  }

  /**
   * Returns the methods for a first stage, in order. Each takes over if the one before gives up.
   */
  List<Choice> choose(StochasticProgram changed) {
    if (!IntegerMethod.suits(program)) {
      return linear();
    }
    return States.hasIntegerRecourse(program) ? integerRecourse(changed) : integerRoot();
  }

  private List<Choice> integerRoot() {
    List<Choice> choices = new ArrayList<>();
    boolean small = IntegerMethod.isSmall(job);
    if (small) {
      choices.add(
          new Choice(
              Method.DETERMINISTIC_EQUIVALENT,
              "the integer program is small enough for one search of the whole"));
    }
    choices.add(new Choice(Method.BRANCH_AND_CUT, "only the first stage has integer variables"));
    if (!small && Race.suits(job)) {
      choices.add(WHOLE_TREE);
    }
    choices.addAll(linear());
    return choices;
  }

  private List<Choice> integerRecourse(StochasticProgram changed) {
    Choice cuts =
        job.layout().root().isLast()
            ? new Choice(Method.BRANCH_AND_CUT, "the second and last stage has integer variables")
            : new Choice(
                Method.SDDIP,
                program.cycle().isPresent()
                    ? "the cycle, or a stage that leads to it, has integer variables"
                    : "there are more than two stages, and later ones have integer variables");
    boolean fits = Double.isFinite(Equivalent.size(job));
    if (!IntegerMethod.hasManyStates(job, changed)) {
      return fits ? List.of(cuts, WHOLE_TREE) : List.of(cuts);
    }
    String reason =
        "the second stage is integer, and its state has too many values to be told apart by cuts";
    List<Choice> choices = new ArrayList<>();
    if (IntegerMethod.suitsTenders(program)) {
      choices.add(new Choice(Method.BRANCH_ON_TENDERS, reason));
    }
    if (fits) {
      choices.add(
          choices.isEmpty() ? new Choice(Method.DETERMINISTIC_EQUIVALENT, reason) : WHOLE_TREE);
    }
    choices.add(cuts);
    return choices;
  }

  private List<Choice> linear() {
    Layout layout = job.layout();
    if (program.cycle().isPresent()) {
      return List.of(
          new Choice(
              Method.INNER_APPROXIMATION,
              "a cycle has no last stage, so only hulls can bound it from above"));
    }
    if (layout.shape().isPartitioned(program)) {
      return List.of(
          new Choice(
              Method.PARTITIONS,
              solver.start != null
                  ? "the policy to start from was trained on partitions"
                  : "several distributions each switch a state variable on and off, and the tree"
                      + " exceeds the exact budget"));
    }
    if (layout.root().isLast()) {
      return List.of(
          new Choice(
              Method.L_SHAPED,
              "one stage follows the first, so every pass can price its decision exactly"));
    }
    Choice passes =
        new Choice(
            Method.NESTED_BENDERS,
            !settings.trialPoints().seeksProof()
                ? "the trial points ask for sampled passes"
                : fitsBudget()
                    ? "the tree fits the exact budget, so passes widen until they are exact"
                    : "the tree may exceed the exact budget, so passes sample it until an exact one"
                        + " is seen to fit");
    Choice hulls =
        new Choice(
            Method.INNER_APPROXIMATION,
            (settings.proving() ? "a proof is asked for" : "paths cannot bound a risk measure")
                + ", and the tree may exceed the exact budget");
    List<Choice> choices = new ArrayList<>();
    boolean possible = InnerApproximation.suits(layout) && !program.hasPriceTerms();
    if (possible
        && hullsLead()
        && (!layout.sharesLittle() || layout.groups().size() <= ChoiceTuning.MOST_UNSHARED_HULLS)) {
      choices.add(hulls);
    }
    choices.add(passes);
    if (possible && settings.proving()) {
      choices.add(hulls);
    }
    return choices;
  }

  /** Returns what to tell the user of a choice. */
  Strategy explain(Choice choice) {
    List<String> warnings = new ArrayList<>();
    for (Setting setting : solver.given) {
      String why = whyIgnored(setting, choice.method);
      if (why != null) {
        warnings.add(setting.title() + " " + why);
      }
    }
    return new Strategy(choice.method, choice.reason + reformulation.describe(), warnings);
  }

  private @Nullable String whyIgnored(Setting setting, Method method) {
    if (setting == Setting.NO_CUT_SHARING) {
      return mustShareCuts()
          ? "has no effect: cycles and integer stages always share their cuts"
          : null;
    }
    if (method == Method.DETERMINISTIC_EQUIVALENT) {
      return "has no effect on the deterministic equivalent; without extensive-handover there is"
          + " none";
    }
    if (program.hasPriceTerms() && NOT_FOR_SADDLES.contains(setting)) {
      return noEffect("saddle cuts have one group, and bound a future only together");
    }
    return whyIgnoredByPasses(setting, method);
  }

  private @Nullable String whyIgnoredByPasses(Setting setting, Method method) {
    boolean twoStages = job.layout().root().isLast();
    boolean closures = method == Method.SDDIP && program.cycle().isPresent();
    if (closures && RELAXED_ON_CYCLES.contains(setting)) {
      return onlyRelaxed();
    }
    boolean exactPasses =
        !closures && method != Method.INNER_APPROXIMATION && method != Method.PARTITIONS;
    return switch (setting) {
      case SEQUENCING ->
          twoStages
              ? noEffect("there are only two stages")
              : exactPasses ? null : noEffect("this method has no exact passes");
      case TRIAL_POINTS, PATH_SAMPLING -> twoStages ? noEffect("there are only two stages") : null;
      case POOL_SELECTION -> twoStages ? noEffect("there are only two stages") : onlyRelaxed();
      case CUT_SELECTION ->
          method == Method.PARTITIONS
              ? noEffect("on partitions no LP keeps its cuts")
              : onlyRelaxed();
      case CUT_AGGREGATION -> whyOneGroup();
      case REGULARIZATION -> whyUnregularized(twoStages);
      case CUT_GENERATION -> method == Method.BRANCH_ON_TENDERS ? onlyRelaxed() : null;
      case FUTURE_BOUND ->
          method == Method.BRANCH_ON_TENDERS ? noEffect("each block is bounded by itself") : null;
      case NO_CUT_SHARING -> null;
    };
  }

  private @Nullable String whyOneGroup() {
    if (solver.start != null) {
      return noEffect("a policy to start from brings its own groups");
    }
    if (!program.isRiskNeutral()) {
      return noEffect("a risk measure weighs all outcomes together");
    }
    return hullsLead() || job.layout().shape().isPartitioned(program)
        ? noEffect("this method has one group after each node")
        : null;
  }

  private @Nullable String whyUnregularized(boolean twoStages) {
    if (!twoStages) {
      return noEffect("there are more than two stages");
    }
    return job.uses(Technique.STABILIZATION)
        ? onlyRelaxed()
        : noEffect("stabilization is switched off");
  }

  private @Nullable String onlyRelaxed() {
    return States.hasIntegerRecourse(program)
        ? "applies only to the linear relaxation, which gives the first cuts"
        : null;
  }

  private static String noEffect(String why) {
    return "has no effect: " + why;
  }
}
