import pytest

from routerd.scenario.schema import ScriptedCall
from routerd.scenario.tables import recorded
from routerd.units import MILLISECOND, SECOND

TRAFFIC = "traffic: [{calls: calls.csv}]\n"
HEADER = "at,from,to,bandwidth,hold\n"
CALLS = (
    (SECOND // 2, ScriptedCall(id="rec0-1", source="Köln", destination="NO", bandwidth=1_500_000)),
    (
        60 * SECOND,
        ScriptedCall(id="rec0-2", source="NO", destination="Oslo", bandwidth=64_000, hold=SECOND),
    ),
)


@pytest.fixture
def save(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "calls.csv").write_text(text, encoding=encoding)

    return save


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        HEADER + "1min,NO,Oslo,64kbps,1s\n500ms,Köln,NO,1.5Mbps,\n",
        HEADER + "0.5,Köln,NO,1.5\r\n\r\n,,,,\r\n60,NO,Oslo,0.064,1\r\n",
        "Monday\n\nTime;Source;TARGET;Bandwidth (kbps);Duration (ms)\n"
        "0,5;Köln;NO;1500;-\n60;NO;Oslo;64;1000\n",
        "to\tfrom\thold\tat\tbandwidth_bps\nNO\tKöln\t\t0.5\t1.5e6\nOslo\tNO\t1\t0:01:00\t64000\n",
    ],
)
def test_files_as_people_save_them_give_the_same_calls(load, save, text, encoding):
    save(text, encoding)
    assert load(TRAFFIC).traffic[0].calls == CALLS


def test_a_name_matches_in_either_unicode_form(load, save):
    save(HEADER + "0.5,Ko\u0308ln,NO,1.5,\n")
    assert load(TRAFFIC).traffic[0].calls == CALLS[:1]


def test_a_bare_bandwidth_is_megabits_with_a_note_unless_the_scenario_says(load, save):
    save(HEADER + "0,NO,Oslo,64,1\n")
    guessed, stated = load(TRAFFIC), load(TRAFFIC + "units: {bandwidth: kbps}")
    assert guessed.traffic[0].calls[0][1].bandwidth == 64_000_000
    assert "calls.csv: bandwidth has no unit, so Mb/s is assumed" in guessed.notes[0]
    assert (stated.traffic[0].calls[0][1].bandwidth, stated.notes) == (64_000, ())


def test_the_calls_of_a_result_folder_are_in_bits_a_second(load, save):
    save(
        "id,at,from,to,bandwidth,state,reason,attempts,route,setup_time\n"
        "'=x,1.5,NO,Bern,64000,up,,1,NO > Bern,0.002\n"
    )
    call = ScriptedCall(id="=x", source="NO", destination="Bern", bandwidth=64_000)
    assert load(TRAFFIC).traffic[0].calls == ((1_500 * MILLISECOND, call),)


def test_guarantees_are_read_and_events_may_name_a_recorded_call(load, save):
    save("id,at,from,to,bandwidth,burst,Max delay (ms)\nvideo,1,NO,Oslo,1Mbps,8KB,50\n")
    scenario = load(TRAFFIC + "routing: {algorithm: ibf}\nevents: [{at: 1, release: video}]")
    [(_, call)] = scenario.traffic[0].calls
    assert (call.burst, call.max_delay) == (8_000, 50 * MILLISECOND)


def test_calls_after_the_end_are_counted_in_a_note(load, save):
    save(HEADER + "1,NO,Oslo,1Mbps,1\n9,NO,Oslo,1Mbps,1\n")
    assert load(TRAFFIC + "duration: 5").notes == (
        "1 of the recorded calls come after the end of the run",
    )


def test_each_wrong_row_is_reported_with_its_line(mistakes, save):
    save(
        "id,at,from,to,bandwidth\n"
        "a,0,Olso,NO,1\n"
        "a,0,Oslo,NO,1\n"
        'b,0,Oslo,NO,"1,500"\n'
        "c,,Oslo,NO,1\n"
        "d,0,NO,NO,1\n"
    )
    causes = ["did you mean 'Oslo'", "already used on line 2", "ambiguous", "empty", "to itself"]
    for number, (line, cause) in enumerate(zip(mistakes(TRAFFIC), causes, strict=True), start=2):
        assert line.startswith(f"calls.csv:{number}: ")
        assert cause in line


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("at,from,to,bandwidth,hodl\n0,NO,Oslo,1,1\n", "did you mean 'hold'"),
        ("at,from,to,bandwidth (MB/s)\n0,NO,Oslo,1\n0,NO,Oslo,2\n", "ambiguous"),
        ("at,from,bandwidth\n0,NO,1\n", "no column for to"),
        (HEADER, "no calls"),
    ],
)
def test_a_wrong_header_is_refused_once(mistakes, save, text, cause):
    save(text)
    [line] = mistakes(TRAFFIC)
    assert "calls.csv:1: " in line
    assert cause in line


def test_too_many_calls_are_refused_by_the_limit(mistakes, save):
    save(HEADER + "x\n" * (recorded.MAX_RECORDED_CALLS + 1))
    assert "over the limit of 2,000,000 calls" in mistakes(TRAFFIC)[0]


def test_columns_that_mean_something_else_are_left_out(load, save):
    save("at,from,to,bandwidth,priority,route,setup\n0.5,Köln,NO,1.5Mbps,high,trunk,0.02\n")
    scenario = load(TRAFFIC)
    assert scenario.traffic[0].calls == CALLS[:1]
    assert "calls.csv: left out the columns 'setup', 'priority' and 'route'" in scenario.notes


def test_a_holding_time_that_is_not_known_is_noted_with_its_line(load, save):
    save(HEADER + "1,NO,Oslo,1Mbps,1\n2,NO,Oslo,1Mbps,n/a\n")
    assert "hold is not known (line 3)" in load(TRAFFIC).notes[0]
