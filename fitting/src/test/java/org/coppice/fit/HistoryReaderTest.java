package org.coppice.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.coppice.io.InputException;
import org.coppice.io.files.Numbers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables, a tilde ends a line. A history is shown as its paths, with their known values. */
class HistoryReaderTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          date,x~2020-11-01,1.5~2020-12-01,2~2021-01-01,3
          Date;x~01.11.2020;1,5~01.12.2020;2~01.01.2021;3
          when,x~11/30/2020,1.5~12/31/2020,2~1/31/2021,3
          when,x~01/11/2020,1.5~01/12/2020,2~01/01/2021,3
          Inflows, in hm3~~month,x~Nov-20,1.5~Dec-20,2~Jan-21,3~
          date,x~"Jan 1, 2021",3~"Dec 1, 2020",2~"Nov 1, 2020",1.5
          date,x~202011,1.5~202012,2~202101,3
          date,x~44136,1.5~44166,2~44197,3
          ,time,x~0,2020-10-31T23:00:00Z,1.5~1,2020-11-30T23:00:00Z,2~2,2020-12-31T23:00:00Z,3
          year,month,day,x~2020,11,1,1.5~2020,12,1,2~2021,1,1,3
          month,x~202011,1.5~202012,2~202101,3
          YEAR,MO,DY,x~2020,11,1,1.5~2020,12,1,2~2021,1,1,3
          date,x~2020-11-30 23:00,1.5~2020-12-31 23:00,2~2021-01-31 23:00,3
          year,month,x~2020,11,1.5~2020,12,2~2021,1,3
          Jahr;Monat;x~2020;November;1,5~;Dezember;2~2021;Januar;3
          year month  x~2020    11 1.5~2020    12   2~2021     1   3
          """)
  void monthsAreFoundInEveryForm(String lines) throws IOException {
    History history = read(lines);
    assertThat(show(history)).isEqualTo("[x] 2020: Nov=1.5 Dec=2; 2021: Jan=3 ...");
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          path,stage,x~a,1,1~a,2,2~b,2,4~b,1,3 | [x] a: 1=1 2=2; b: 1=3 2=4
          scenario,x~a,1~a,2~b,3~b,4 | [x] a: 1=1 2=2; b: 1=3 2=4
          name,1,2~a,1,2~b,3,4 | [flow] a: 1=1 2=2; b: 1=3 2=4
          ,0,1~0,5,6~1,7,8 | [flow] 0: 0=5 1=6; 1: 0=7 1=8
          year,week 1,week 2~2001,5,6~2002,7,8 | [flow] 2001: 1=5 2=6; 2002: 1=7 2=8 ...
          YEAR;DEC;JAN~1931;5;6~1932;7;8 | [flow] 1931: Dec=5 Jan=6; 1932: Dec=7 Jan=8
          week,2001,2002~1,5,7~2,6,8 | [flow] 2001: 1=5 2=6; 2002: 1=7 2=8 ...
          stage,path 1,path 2~1,5,7~2,6,8 | [flow] path 1: 1=5 2=6; path 2: 1=7 2=8
          year,site,value~2001,n,1~2001,s,2~2002,n,3~2002,s,4 | [n, s] 2001: 1=1,2; 2002: 1=3,4 ...
          x~1,5~2~3,25 | [x] 1: 1=1.5; 2: 1=2; 3: 1=3.25 ...
          t,x~1,$4.50~2,-$1~3,2- | [x] 1: 1=4.5; 2: 1=-1; 3: 1=-2 ...
          year,month,x~2001,6,1~2001,7,2~2002,6,3~2002,7,4 | [x] 2001: Jun=1 Jul=2; 2002: Jun=3 Jul=4
          water year,month,x~1990,11,1~1990,12,2~1990,1,3~1991,11,4~1991,12,5~1991,1,6 | [x] 1990: Nov=1 Dec=2 Jan=3; 1991: Nov=4 Dec=5 Jan=6
          year,site,flow~2001,71,1~2001,72,2~2002,71,3~2002,72,4 | [71, 72] 2001: 1=1,2; 2002: 1=3,4 ...
          date,stage~2001-01-01,1.5~2002-01-01,2.25 | [stage] 2001: 1=1.5; 2002: 1=2.25 ...
          scenario,year,x~a,2030,1~a,2031,2~b,2030,3~b,2031,4 | [x] a: 2030=1 2031=2; b: 2030=3 2031=4
          date,time,x~2020-01-05,23:00,1~2020-01-05,24:00,2 | [x] 2020-01-05: 22:00=1 23:00=2 ...
          MTU,x~20.01.2023 00:00 - 20.01.2023 01:00,1~20.01.2023 01:00 - 20.01.2023 02:00,2 | [x] 2023-01-20: 00:00=1 01:00=2 ...
          date,settlement period,x~2020-01-05,47,1~2020-01-05,48,2~2020-01-06,1,3 | [x] 2020-01-05: 23:00=1 23:30=2; 2020-01-06: 00:00=3 ...
          4~-5.5 | [flow] 1: 1=4; 2: 1=-5.5 ...
          x,y~1,5~2,6 | [x, y] 1: 1=1,5; 2: 1=2,6 ...
          t;x~1;35,5~2;1.250 | [x] 1: 1=35.5; 2: 1=1250 ...
          t,x~1,"1,250.5"~2,1 000~3,(2) | [x] 1: 1=1250.5; 2: 1=1000; 3: 1=-2 ...
          date,hour,x~2020-01-05,23,1~2020-01-05,24,2~2020-01-06,1,3 | [x] 2020-01-05: 22:00=1 23:00=2; 2020-01-06: 00:00=3 ...
          date,x~2020-10-25T02:00+02:00,1~2020-10-25T02:00+01:00,2 | [x] 2020-10-25: 02:00=1 03:00=2 ...
          run,date,x~a,2030-01,1~a,2030-02,2~b,2030-01,3~b,2030-02,4 | [x] a: 2030 Jan=1 2030 Feb=2; b: 2030 Jan=3 2030 Feb=4
          """)
  void layouts(String lines, String expected) throws IOException {
    assertThat(show(read(lines))).isEqualTo(expected);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          year,x~2001,1~2002,NA~2004,4 | 2001: 1=1; 2002: ; 2003: ; 2004: 1=4 | flow.csv:3: x has no value for 2002, nor for 1 more
          year,x~2001,1~2002,-999 | 2001: 1=1; 2002:  | flow.csv:3: -999 is taken as a code
          year,x~,m3/s~2001,1~2002,2~Total,3~Source: a gauge | 2001: 1=1; 2002: 1=2 | line 2, 5, 6
          year,x,note~2001,1,wet~2002,2, | 2001: 1=1; 2002: 1=2 | ignoring the column note
          x~1~~2 | 1: 1=1; 2: 1=2 | flow.csv:4: the line above
          year,x~2001,-5~2002,-9999 | 2001: 1=-5; 2002:  | -9999 is taken as a code
          t,x~2020-10-25 01:00,1~2020-10-25 02:00,2~2020-10-25 02:00,3~2020-10-25 03:00,4 | 2020-10-25: 01:00=1 02:00=2 03:00=4 | flow.csv:4: leaving out 1 row
          year,x~,-~2001,1 | 2001: 1=1 | flow.csv:2: skipping units
          x~""~2 | 1: ; 2: 1=2 | flow.csv:2: x has no value for 1
          t;x~1;950~2;1.250~3;870~4;1.100 | 1: 1=950; 2: 1=1250; 3: 1=870; 4: 1=1100 | '1.250' is read as 1250
          """)
  void whatIsLeftOutIsNamed(String lines, String expected, String warning) throws IOException {
    assertThat(show(read(lines)).replace("  ", " "))
        .isEqualTo(("[x] " + expected + " ...").replace("  ", " "));
    assertThat(warnings).anyMatch(one -> one.contains(warning));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          year,x | no values
          year,x~2001,1~2002,2O~2003,3~2004,4 | flow.csv:3: x is '2O'
          x~inf~2~3 | flow.csv:2: x is 'inf'
          x~#DIV/0!~2~3 | flow.csv:2: x is '#DIV/0!'
          x~about 7~2~3 | flow.csv:2: x is 'about 7'
          x~1O~2~3~4 | flow.csv:2: x is '1O'
          year;x~2001;950~2002;1.250 | flow.csv:3: '1.250' can mean 1.25 or 1250
          year;x~2001;2.5~2002;3,5~2003;1,250 | flow.csv:4: '1,250' can mean
          date,x~01/01/2020,1~01/02/2020,2~01/03/2020,3 | flow.csv:3: '01/02/2020' can mean
          date,x~2020-01-31,1~2020-02-31,2~2020-03-31,3 | flow.csv:3: '2020-02-31' is not a date
          date,x~2020-01,1~2020-02,2~2020-03,2~2020-02,3 | flow.csv:5: x has a value for period Feb of 2020 in line 3
          year,x~2001,1~2002,2~20003,3 | flow.csv:4: 20003 lies far
          year,x~2001,1~2002,2,5 | flow.csv:3: the row has more cells
          3.5,1~4.5,2 | flow.csv:1: there is no header
          path,x~a,1~a,2~b,3 | flow.csv:4: path b has 1 rows
          path,probability,x~a,0.3,1~b,0.7,2 | no probabilities
          year,Jan,Feb,Apr~2001,1,2,3 | skip or repeat
          """)
  void faultsAreNamed(String lines, String words) {
    assertThatThrownBy(() -> read(lines))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(words);
  }

  @Test
  void optionsSettleDoubts() throws IOException {
    List<Path> file = List.of(write("flow", "date;x~01/01/2020;950~01/02/2020;1.250"));
    assertThat(show(HistoryReader.create().decimalComma(true).dayFirst(true).read(file)))
        .isEqualTo("[x] 2020: Jan=950 Feb=1250 ...");
    assertThat(
            show(
                HistoryReader.create()
                    .decimalComma(false)
                    .dayFirst(false)
                    .pathLength(2)
                    .read(file)))
        .isEqualTo("[x] 2020-01-01: 1=950 2=1.25 ...");
  }

  @Test
  void yearsOfDaysAndWeeksAllHaveTheSamePeriods() throws IOException {
    LocalDate start = LocalDate.of(2019, 1, 1);
    History days = read("date,x" + rows(731, k -> start.plusDays(k) + "," + k));
    assertThat(days.periods()).hasSize(365);
    assertThat(days.value(1, 59, 0)).isEqualTo(365 + 60);
    History weeks = read("date,x" + rows(105, k -> start.plusWeeks(k) + "," + k));
    assertThat(weeks.periods()).hasSize(52);
    assertThat(weeks.value(1, 0, 0)).isEqualTo(53);
    assertThat(warnings).hasSize(2).allMatch(warning -> warning.contains("leaving out 1 row"));
  }

  @Test
  void filesAreJoinedByTheirYears() throws IOException {
    Path north = write("north", "year,1,2~2001,1,2~2002,3,4");
    History both = History.read(north, write("south", "year,1,2~2002,5,6~2003,7,8"));
    assertThat(show(both.startingAt(1).select(List.of("south", "north"))))
        .isEqualTo("[south, north] 2001: 2=NaN,2 1=5,3; 2002: 2=6,4 1=7,NaN; 2003: 2=8,NaN ...");
    assertThatThrownBy(() -> History.read(north, north))
        .hasMessageContaining("also has a series north");
  }

  @Test
  void filesInDifferentZonesAreJoinedByTheInstant() throws IOException {
    Path local = write("a", "time,a~2020-01-01T01:00+01:00,1~2020-01-01T02:00+01:00,2");
    Path utc = write("b", "time,b~2020-01-01T00:00Z,1~2020-01-01T01:00Z,2");
    assertThat(show(History.read(local, utc)))
        .isEqualTo("[a, b] 2020-01-01: 01:00=1,1 02:00=2,2 ...");
  }

  private static String rows(int count, IntFunction<String> row) {
    return IntStream.range(0, count)
        .mapToObj(k -> "~" + row.apply(k))
        .collect(Collectors.joining());
  }

  private History read(String lines) throws IOException {
    return HistoryReader.create().onWarning(warnings::add).read(List.of(write("flow", lines)));
  }

  private Path write(String name, String lines) throws IOException {
    return Files.writeString(folder.resolve(name + ".csv"), lines.replace('~', '\n'));
  }

  private static String show(History history) {
    List<String> paths = new ArrayList<>();
    for (int path = 0; path < history.paths().size(); path++) {
      List<String> periods = new ArrayList<>();
      for (int t = 0; t < history.periods().size(); t++) {
        List<String> values = new ArrayList<>();
        for (int k = 0; k < history.series().size(); k++) {
          values.add(Numbers.format(history.value(path, t, k)));
        }
        if (!values.stream().allMatch("NaN"::equals)) {
          periods.add(history.periods().get(t) + "=" + String.join(",", values));
        }
      }
      paths.add(history.paths().get(path) + ": " + String.join(" ", periods));
    }
    return history.series()
        + " "
        + String.join("; ", paths)
        + (history.isConsecutive() ? " ..." : "");
  }
}
