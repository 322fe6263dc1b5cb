"""Repairs an N-Triples dump with Spark, and keeps what cannot be repaired.

    spark-submit repair_dump.py DUMP REPAIRED REJECTS

The last two are new folders. Every worker needs `iri` in a folder that the driver's PATH names.
"""

import os
import shlex
import sys

from pyspark import SparkContext, StorageLevel

# A task's disk is not the driver's, so the rejects come back on standard output too, each after a "!",
# which starts no statement. Spark takes status 1 for a failed task, hence --exit-zero.
REPAIR = """
set -e
rejects=$(mktemp)
trap 'rm -f "$rejects"' EXIT
iri repair --format ntriples --on-error skip --rejects "$rejects" --summary --exit-zero -j 1
sed 's/^/!/' "$rejects"
"""


def repair_dump(spark: SparkContext, dump: str, repaired: str, rejects: str) -> None:
    command = shlex.join(["sh", "-c", REPAIR])
    lines = spark.textFile(dump).pipe(command, env={"PATH": os.environ["PATH"]}, checkCode=True)
    lines.persist(StorageLevel.DISK_ONLY)
    lines.filter(lambda line: not line.startswith("!")).saveAsTextFile(repaired)
    lines.filter(lambda line: line.startswith("!")).map(lambda line: line[1:]).saveAsTextFile(rejects)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    with SparkContext(appName="repair-dump") as context:
        repair_dump(context, *sys.argv[1:])
