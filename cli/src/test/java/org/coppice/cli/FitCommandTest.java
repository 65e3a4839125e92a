package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitCommandTest {
  private static final Path INFLOWS = Run.TEST_DATA.resolve("how-to/inflows.csv");
  private static final Path BAKERY = Run.TEST_DATA.resolve("sof/bakery.sof.json");

  /** Each period costs its rain, and a fee of 1 or 3. */
  private static final String BILL =
      """
      {"version": {"major": 1, "minor": 0},
       "root": {"state_variables": {}, "successors": {"a": 1}},
       "nodes": {
        "a": {"subproblem": "bill", "successors": {"b": 0.5}, "realizations": REALIZATIONS},
        "b": {"subproblem": "bill", "successors": {AFTER}, "realizations": REALIZATIONS}},
       "subproblems": {"bill": {"state_variables": {}, "random_variables": ["rain", "fee"],
        "subproblem": {"version": {"major": 1, "minor": 2},
         "variables": [{"name": "rain"}, {"name": "fee"}], "constraints": [],
         "objective": {"sense": "min", "function": {"type": "ScalarAffineFunction", "constant": 0,
          "terms": [{"variable": "rain", "coefficient": 1}, {"variable": "fee", "coefficient": 1}]}}}}}}
      """
          .replace(
              "REALIZATIONS",
              """
              [{"probability": 0.5, "support": {"rain": 0, "fee": 1}},
               {"probability": 0.5, "support": {"rain": 9, "fee": 3}}]\
              """);

  @TempDir Path folder;
  private Path out;

  @BeforeEach
  void nameTheOutput() {
    out = folder.resolve("fitted.sof.json");
  }

  /** The days have the bakery's own demands, in their proportions. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "lattice --nodes 3",
        "tree --scenarios 3",
        "scenarios --scenarios 3",
        "autoregression --order 0"
      })
  void everyKindGivesTheBakeryItsDistribution(String kind) throws IOException {
    Path days = write("days.csv", "sold\n50\n20\n50\n80\n20\n50\n50\n20\n80\n50\n35\n95\n");
    fit(kind + " --series demand=sold --hold-out 2", days, "--model", BAKERY, "--out", out)
        .exits(0);
    assertThat(Run.of("solve", out, "--json").objective()).isCloseTo(109.5, within(1e-6));
    Run replay =
        Run.with("--series demand=sold --hold-out 2 --json", "simulate", out, "--history", days);
    assertThat(replay.exits(0).json().get("mean").doubleValue())
        .isCloseTo((82.5 + 150) / 2, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lattice", "tree --branches 2,2", "autoregression --order 0"})
  void otherRandomVariablesAndTheDiscountAreKept(String kind) throws IOException {
    Path rain = write("rain.csv", "path,1,2\na,1,10\nb,3,30\nc,21,32\nd,23,34\n");
    fit(kind, rain, "--model", write("bill.sof.json", BILL.replace("AFTER", "")), "--out", out)
        .exits(0);
    assertThat(Run.of("solve", out, "--json").objective())
        .isCloseTo(12 + 2 + 0.5 * (26.5 + 2), within(1e-6));
    Path given = write("given.csv", "path,stage,rain,fee\nx,1,5,0\nx,2,40,2\n");
    assertThat(
            Run.of("simulate", out, "--given", given, "--json")
                .exits(0)
                .json()
                .get("mean")
                .doubleValue())
        .isCloseTo(5 + 0.5 * 42, within(1e-6));
    Run.of("simulate", out, "--history", rain).isRefused("no value for fee");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--order 2", "--order 2 --multiplicative"})
  void lagsGoRoundACycleFromTheLastObservation(String options) throws IOException {
    Path bill = write("bill.sof.json", BILL.replace("AFTER", "\"a\": 0.5"));
    JsonNode fit =
        fit(
                "autoregression --path-length 1 --outcomes 2 --continue --json " + options,
                INFLOWS,
                "--model",
                bill,
                "--out",
                out)
            .exits(0)
            .json();
    List<String> lines = Files.readAllLines(INFLOWS);
    double last = Double.parseDouble(lines.get(lines.size() - 1).substring(8));
    double before = Double.parseDouble(lines.get(lines.size() - 2).substring(8));
    JsonNode equation = fit.at("/equations/0/0");
    double expected = 0;
    for (int t = 0; t < 60; t++) {
      double next =
          equation.get("intercept").doubleValue()
              + equation.at("/coefficients/rain[t-1]").doubleValue() * last
              + equation.at("/coefficients/rain[t-2]").doubleValue() * before;
      expected += Math.pow(0.5, t) * (next + 2);
      before = last;
      last = next;
    }
    assertThat(
            Run.with("--iteration-limit 100 --json", "solve", out)
                .json()
                .get("lower_bound")
                .doubleValue())
        .isCloseTo(expected, within(1e-3 * expected));
  }

  @Test
  void aValueIsNotLostForWantOfAnother() throws IOException {
    Path bill =
        write("bill.sof.json", BILL.replace("AFTER", "").replace("\"fee\": 3", "\"fee\": 1"));
    fit("lattice --nodes 1", INFLOWS, "--model", bill, "--out", out).exits(0);
    Run.of("simulate", out, "--history", INFLOWS).isRefused("no value for fee");
  }

  /** The last year begins with 100, 200 and 300. */
  @Test
  void aReplayBeginsWhereTheFitDoes() throws IOException {
    Path rain =
        write(
            "rain.csv",
            "year,1,2,3\n2001,1,2,3\n2002,2,3,4\n2003,4,1,2\n2004,3,4,1\n2005,100,200,300\n");
    Path bill =
        write(
            "bill.sof.json",
            BILL.replace("AFTER", "").replace(", {\"variable\": \"fee\", \"coefficient\": 1}", ""));
    fit("lattice --start 2 --variable rain=ra*", rain, "--model", bill, "--out", out).exits(0);
    assertThat(
            Run.with("--hold-out 1 --json", "simulate", out, "--history", rain)
                .json()
                .get("mean")
                .doubleValue())
        .isCloseTo(200 + 0.5 * 300, within(1e-6));
    Run.of("simulate", out, "--history", INFLOWS).isRefused("the fit has 3 periods");
  }

  @Test
  void anExportedModelsVariablesCanBeNamedAfterTheSeries() throws IOException {
    Path model = folder.resolve("bakery.sof.json");
    Run.of("export", Run.TEST_DATA.resolve("smps/bakery"), "--out", model).exits(0);
    Path days = write("days.csv", "sold\n50\n20\n50\n80\n20\n50\n50\n20\n80\n50\n");
    fit("lattice --nodes 3 --variable sold=*.rhs", days, "--model", model, "--out", out).exits(0);
    assertThat(
            Run.of("simulate", out, "--history", days, "--json").json().get("mean").doubleValue())
        .isCloseTo(-109.5, within(1e-6));
  }

  @Test
  void theReportSetsTheFitAgainstTheDataAndKeepsNamesAsText() throws IOException {
    Path report = folder.resolve("fit.html");
    fit("lattice --hold-out 10 --series <b>wet</b>=rain", INFLOWS, "--report", report).exits(0);
    Document page = Jsoup.parse(report);
    assertThat(page.select("figcaption").eachText()).contains("Data", "Fit", "Autocorrelation");
    assertThat(page.select("th").eachText()).contains("Held out", "<b>wet</b>");
    assertThat(page.select("b")).isEmpty();
  }

  @Test
  void aFanOfScenariosIsKnownToForesee() {
    Path valley = Run.TEST_DATA.resolve("how-to/valley.sof.json");
    Run run =
        fit("scenarios --scenarios 5 --path-length 24", INFLOWS, "--model", valley, "--out", out);
    assertThat(run.exits(0).err()).contains("knows its future");
    assertThat(Run.of("solve", out).exits(0).err()).containsOnlyOnce("knows its future");
    assertThat(Run.of("info", out).exits(0).err()).containsOnlyOnce("knows its future");
  }

  @Test
  void theBrazilianInflowsHaveOneYearMissing() throws IOException {
    Path data = Run.shared("hydro/data");
    Run run =
        fit(
            "autoregression --multiplicative --json",
            data.resolve("hist_0.csv"),
            data.resolve("hist_1.csv"));
    assertThat(run.exits(0).json().get("paths")).hasSize(83);
    assertThat(run.err()).contains("hist_1.csv:54: hist_1 has no value for period Jan of 1983");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          lattice --nodes 30 | too little data
          lattice --order 2 | --order does not apply
          lattice --hold-out 50 | cannot be held out
          lattice --series snow | there is no series snow
          lattice --start Smarch | not one of the periods
          lattice --out x.sof.json | go together
          tree | either --scenarios or --branches
          forest | not one of
          """)
  void mistakesAreNamed(String arguments, String words) {
    fit(arguments, INFLOWS).isRefused(words);
  }

  @Test
  void aModelThatDoesNotFitIsNamed() {
    fit("lattice", INFLOWS, "--model", BAKERY, "--out", out)
        .isRefused("no random variable is called rain", "demand");
    fit(
            "tree --scenarios 4",
            INFLOWS,
            "--model",
            Run.TEST_DATA.resolve("how-to/valley.sof.json"),
            "--out",
            out)
        .isRefused("needs 24 periods", "ends after 12");
    fit(
            "lattice",
            INFLOWS,
            "--model",
            Run.TEST_DATA.resolve("exact/battery-cyclic.sof.json.gz"),
            "--out",
            out)
        .isRefused("must be a chain");
    assertThat(out).doesNotExist();
    Run.of("simulate", BAKERY, "--history", INFLOWS).isRefused("the history has rain", "demand");
    Run.of("simulate", BAKERY, "--hold-out", 2).isRefused("need --history");
  }

  private static Run fit(String kindAndOptions, Object... more) {
    List<Object> arguments = new ArrayList<>(List.of("fit"));
    arguments.addAll(Splitter.on(' ').splitToList(kindAndOptions));
    arguments.addAll(List.of(more));
    return Run.of(arguments.toArray());
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
