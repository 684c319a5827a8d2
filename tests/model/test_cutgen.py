import pytest

from xlcutstock.model import cutgen


def test_the_first_published_instance():
    first = cutgen.instance("type01P1")
    assert first.stock == 1000
    assert first.lengths == (164, 158, 139, 135, 125, 114, 108, 74, 64, 12)
    assert first.demands == (13, 13, 17, 17, 11, 4, 5, 6, 10, 4)


def test_the_last_published_instance_has_two_equal_lengths_merged():
    last = cutgen.instance("type18P100")
    assert len(last.lengths) == 39
    assert (last.lengths[:3], last.demands[:3]) == ((795, 791, 771), (103, 84, 137))
    assert (last.lengths[-3:], last.demands[-3:]) == ((249, 244, 217), (27, 173, 28))


def test_a_name_is_a_class_or_one_instance_in_any_case():
    assert [each.name for each in cutgen.named("c3")] == ["C3P1", "C3P2", "C3P3", "C3P4", "C3P5"]
    assert [each.name for each in cutgen.named("TYPE07p1")] == ["type07P1"]
    assert cutgen.named("C3P6") == cutgen.named("C") == []
    with pytest.raises(KeyError):
        cutgen.instance("C3")


@pytest.mark.parametrize(("shortest", "longest"), [(0.02, 0.5), (0.3, 0.3), (0.9, 1.0)])
def test_a_custom_class_keeps_to_its_parameters(shortest, longest):
    for each in cutgen.InstanceClass("mine", 50, 12, shortest, longest, 3, count=30).instances():
        assert list(each.lengths) == sorted(set(each.lengths), reverse=True)
        assert shortest * 50 <= each.lengths[-1] <= each.lengths[0] <= longest * 50
        assert min(each.demands) >= 1
        assert sum(each.demands) >= 12 * 3
