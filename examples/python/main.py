from cdk8s import App, Chart, Size
from cdk8s_metrics import (
    Better,
    Figure,
    Fio,
    MetricConfig,
    MetricDefinition,
    MetricSet,
    MetricStep,
    Shell,
    StorageGeneric,
    VolumeAddon,
    VolumeSource,
)


class Dd(StorageGeneric):
    """A metric of your own: how long dd takes to write a file to the volume."""

    SECONDS = Figure(name="write_time", unit="s", better=Better.LOWER, pattern=r"copied, ([\d.]+) s")

    def __init__(self, scope: MetricSet, id: str, *, mebibytes: int, **props) -> None:
        definition = MetricDefinition(
            identifier="io-dd", description="a sequential write", image="ubuntu:24.04", figures=[Dd.SECONDS]
        )
        super().__init__(scope, id, definition, **props)
        self.mebibytes = mebibytes

    def bind(self, *, volume_paths: list[str]) -> MetricConfig:
        file = Shell.quote(f"{volume_paths[0]}/dd.test")
        write = MetricStep(command=f"dd if=/dev/zero of={file} bs=1M count={self.mebibytes} conv=fsync")
        return MetricConfig(steps=[write], cleanup=f"rm -f {file}")


app = App()
disk = MetricSet(Chart(app, "disk"), "Disk", sequential=True)
for metric in [Fio(disk, "Fio", size=Size.gibibytes(1)), Dd(disk, "Dd", mebibytes=256, iterations=3)]:
    VolumeAddon(metric, "Data", path="/data", source=VolumeSource.claim("data"))
app.synth()
