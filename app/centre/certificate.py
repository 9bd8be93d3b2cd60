"""A centre's own certificate, for a railway that has no authority to sign one. Its devices trust that file alone."""

from datetime import UTC, datetime
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from app.errors import InputError
from app.files.state import write_whole

CERTIFICATE, PRIVATE_KEY = "centre.pem", "centre-private.pem"
VALID = datetime(1970, 1, 2, tzinfo=UTC), datetime(2126, 1, 1, tzinfo=UTC)  # whatever a device's clock says


def own_certificate(data: Path) -> tuple[Path, Path]:
    """It is made the first time."""
    certificate, private = data / CERTIFICATE, data / PRIVATE_KEY
    if not certificate.exists():
        key, name = (
            ec.generate_private_key(ec.SECP256R1()),
            x509.Name.from_rfc4514_string("CN=ShuntGuard centre"),
        )
        made = x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number(), *VALID)
        made = made.add_extension(x509.SubjectAlternativeName([x509.DNSName("localhost")]), critical=False)
        pem, form = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8
        try:
            write_whole(private, key.private_bytes(pem, form, serialization.NoEncryption()))
            write_whole(certificate, made.sign(key, hashes.SHA256()).public_bytes(pem))
        except OSError as error:
            raise InputError(f"{data}: cannot be written: {error.strerror}") from error
    return certificate, private
